import { commonDivisor } from '../../core/numbers.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import { reach } from '../parts/grid.js';
import type { Layout } from '../layout/layout.js';
import type { TimeChoice } from './choose-source.js';
import type { Stamps } from './read-stamps.js';
import type { ZoneClock } from '../parts/zone.js';

/** The rows of a file, on the clock and in UTC. */
export interface TimedRows {
  stamps: Stamps;
  /** Of each row's own stamp, which may be its end. */
  utcMs: Float64Array;
  groupOf: Uint16Array;
  zone: ZoneClock | undefined;
}

const FIVE_MINUTES_MS = 5 * MINUTE_MS;

/** An end may be written as 00:14 or 00:14:59, and a logger's is some seconds off. */
function tidy(lengthMs: number, usualMs: number): number {
  if (Math.abs(lengthMs - usualMs) <= Math.min(MINUTE_MS, usualMs / 2)) return usualMs;
  const rounded = Math.round(lengthMs / MINUTE_MS) * MINUTE_MS;
  return (rounded + MINUTE_MS) % FIVE_MINUTES_MS === 0 ? rounded + MINUTE_MS : rounded;
}

function statedLengthsMs({ grid, first }: Layout, time: TimeChoice, { stamps, utcMs }: TimedRows, usualMs: number) {
  const count = time.otherEnd && reach(time.otherEnd.fields);
  const lengthsMs = new Float64Array(utcMs.length).fill(NaN);
  for (let row = first; row < utcMs.length; row++) {
    if (Number.isNaN(utcMs[row])) continue;
    let lengthMs = stamps.durationMs?.[row] ?? NaN;
    const other = time.otherEnd?.read(grid.row(row, count), stamps.order);
    if (other) {
      const shownMs = other.wallMs + (other.elapsedMs ?? 0) - stamps.wallMs[row]! - stamps.elapsedMs[row]!;
      lengthMs = (shownMs - ((other.offsetMs ?? NaN) - stamps.offsetMs[row]! || 0)) * (time.isEnd ? -1 : 1);
      // An end that is only a time of day lies on the next day when it is not later.
      if (lengthMs <= -2 * HOUR_MS && lengthMs > -DAY_MS) lengthMs += DAY_MS;
    }
    lengthsMs[row] = tidy(lengthMs, usualMs);
  }
  return lengthsMs;
}

/** From each row's stamp to the next of its series, in the direction of the row's other end; NaN for the last. */
function distancesMs({ utcMs, groupOf }: TimedRows, direction: number): Float64Array {
  const rows = Uint32Array.from(utcMs.keys()).filter((row) => !Number.isNaN(utcMs[row]));
  rows.sort((a, b) => groupOf[a]! - groupOf[b]! || direction * (utcMs[b]! - utcMs[a]!));
  const distances = new Float64Array(utcMs.length).fill(NaN);
  rows.forEach((row, place) => {
    const next = rows[place - 1];
    if (next !== undefined && groupOf[next] === groupOf[row])
      distances[row] = Math.abs(utcMs[next]! - utcMs[row]!) || distances[next]!;
  });
  return distances;
}

/**
 * How long each row says that its interval is, in time that really passes; NaN where it does not say. Undefined if all
 * last `usualMs`, or if the ends are something else, such as the end of a contract.
 */
export function rowLengthsMs(
  layout: Layout,
  time: TimeChoice,
  rows: TimedRows,
  usualMs: number,
): Float64Array | undefined {
  const { stamps, utcMs, zone } = rows;
  if (!time.otherEnd && !stamps.durationMs) return undefined;
  const lengthsMs = statedLengthsMs(layout, time, rows, usualMs);
  const isOther = (lengthMs: number) => lengthMs !== usualMs && !Number.isNaN(lengthMs);
  if (!lengthsMs.some(isOther) && (!zone || usualMs <= HOUR_MS)) return undefined;

  const direction = time.isEnd ? -1 : 1;
  let known: Float64Array | undefined;
  const distanceMs = (row: number) => (known ??= distancesMs(rows, direction))[row]!;
  const countRows = (test: (lengthMs: number, row: number) => boolean) =>
    lengthsMs.reduce((count, lengthMs, row) => count + Number(test(lengthMs, row)), 0);
  // "1 to 31 January" includes its last day.
  const includesLastDay =
    time.source.isDaily && countRows((ms, row) => ms === 0 || Math.abs(ms + DAY_MS - distanceMs(row)) <= HOUR_MS);
  const extraMs = includesLastDay && 2 * includesLastDay >= countRows(Number.isFinite) ? DAY_MS : 0;
  lengthsMs.forEach((written, row) => {
    const shownMs = written + extraMs;
    const fromMs = utcMs[row]! - (time.isEnd ? Math.max(shownMs, 0) : 0);
    const isLocal = zone !== undefined && Number.isNaN(stamps.offsetMs[row]) && !Number.isNaN(shownMs);
    const shiftMs = isLocal
      ? zone.offsetMs(fromMs + Math.max(shownMs, 0) + HOUR_MS) - zone.offsetMs(fromMs - HOUR_MS)
      : 0;
    // Around a clock change an end is written by either clock. A short row keeps the length of its neighbours.
    const readings = [shownMs, shownMs - shiftMs];
    const isShort = shownMs <= 2 * HOUR_MS;
    const neighbourMs = lengthsMs[row - 1] || lengthsMs[row + 1] || usualMs;
    const wallMs = stamps.wallMs[row]! + direction * shownMs;
    const lengthMs =
      shiftMs === 0
        ? shownMs
        : (readings.find((ms) => ms === (isShort ? neighbourMs : NaN)) ??
          readings.find((ms) => ms === distanceMs(row)) ??
          (isShort ? neighbourMs : Math.abs(zone!.earliest(wallMs) - utcMs[row]!)));
    lengthsMs[row] = lengthMs > 0 ? lengthMs : NaN;
  });
  if (!lengthsMs.some(isOther)) return undefined;
  const overlapping = countRows((lengthMs, row) => isOther(lengthMs) && lengthMs > distanceMs(row));
  return overlapping > 1 && 2 * overlapping >= countRows(Number.isFinite) ? undefined : lengthsMs;
}

/** The longest step into which the rows' intervals divide. An odd one, such as a last row of 7 minutes, has no say. */
export function commonStepMs(lengthsMs: Float64Array, usualMs: number): number {
  const lengths = [...new Set(lengthsMs)].filter((ms) => ms % FIVE_MINUTES_MS === 0 || ms % usualMs === 0);
  // Rows of months or years give a value for each day.
  return Math.min(lengths.reduce(commonDivisor, lengths[0] ?? usualMs), DAY_MS);
}
