import type { Stamps } from './read-stamps.js';
import type { ZoneClock } from '../parts/zone.js';

export interface Localized {
  /** For each row of the grid; NaN without a time. */
  utcMs: Float64Array;
  /** Rows in an hour that the clocks skipped. */
  skipped: number[];
  /** Rows in a doubled hour whose pass through it cannot be told from the file. */
  doubtful: number[];
}

/** 1 where each series runs forward in time, -1 where backward, and 0 where the rows are in no order. */
function directionOf(wallMs: Float64Array, groupOf: Uint16Array): number {
  const previous = new Map<number, number>();
  let [forward, backward] = [0, 0];
  wallMs.forEach((ms, row) => {
    if (Number.isNaN(ms)) return;
    const before = previous.get(groupOf[row]!) ?? ms;
    if (ms > before) forward++;
    if (ms < before) backward++;
    previous.set(groupOf[row]!, ms);
  });
  if (backward <= Math.max(1, forward / 10) && forward >= backward) return 1;
  return forward <= Math.max(1, backward / 10) ? -1 : 0;
}

/**
 * Turns the stamps, moved by `shiftMs` on the wall clock, into instants. Of two rows of a series with the same time in a
 * doubled hour, the one nearer the file's earlier end is the first pass.
 */
export function localize(stamps: Stamps, zone: ZoneClock | undefined, groupOf: Uint16Array, shiftMs = 0): Localized {
  const result: Localized = { utcMs: new Float64Array(stamps.wallMs.length), skipped: [], doubtful: [] };
  const doubled: number[] = [];
  stamps.wallMs.forEach((written, row) => {
    const wallMs = written + shiftMs;
    const offsetMs = stamps.offsetMs[row]!;
    const isLocal = zone !== undefined && Number.isNaN(offsetMs) && !Number.isNaN(wallMs);
    const utcMs = isLocal ? zone.earliest(wallMs) : wallMs - offsetMs;
    result.utcMs[row] = utcMs + stamps.elapsedMs[row]!;
    if (isLocal && Number.isNaN(utcMs)) result.skipped.push(row);
    else if (isLocal && zone.latest(wallMs) !== utcMs) doubled.push(row);
  });
  if (doubled.length === 0) return result;

  const direction = directionOf(stamps.wallMs, groupOf);
  if (direction < 0) doubled.reverse();
  const twins = new Map<string, number[]>();
  const keyOf = (row: number) => `${groupOf[row]} ${stamps.wallMs[row]}`;
  for (const row of doubled) {
    if (!twins.has(keyOf(row))) twins.set(keyOf(row), []);
    twins.get(keyOf(row))!.push(row);
  }
  const reached = new Map<number, number>();
  for (const row of doubled) {
    const rows = twins.get(keyOf(row))!;
    const isAlone = rows.length === 1;
    const hasPassed = direction !== 0 && (reached.get(groupOf[row]!) ?? -Infinity) >= result.utcMs[row]!;
    const isSecondPass = isAlone ? hasPassed : (row - rows[Math.ceil(rows.length / 2)]!) * (direction || 1) >= 0;
    if (isSecondPass) result.utcMs[row] = zone!.latest(stamps.wallMs[row]! + shiftMs);
    if ((isAlone && !hasPassed) || rows.length > 2 || direction === 0) result.doubtful.push(row);
    reached.set(groupOf[row]!, result.utcMs[row]!);
  }
  return result;
}
