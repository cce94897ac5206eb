import { userError } from '../../core/errors.js';
import { DAY_MS, MINUTE_MS, formatInstant } from '../../core/time.js';
import { mode, tooMany } from '../parts/grid.js';
import { TABLE_LIMITS } from '../parts/limits.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import { andMore, type Report } from '../parts/report.js';
import { distinctSorted, inferStepMs } from './step.js';

export interface Axis {
  startMs: number;
  stepMs: number;
  length: number;
  /** For each row of the grid, its interval, or -1. */
  slotOfRow: Int32Array;
  /** Where some row covers several intervals: how many each does, from its slot on. */
  stepsOfRow?: Uint32Array;
  /** Rows that lay between the steps were gathered into them. */
  isGathered: boolean;
  /** The starts were reckoned back from ends. */
  isEnd: boolean;
}

/** Names a row and its time as written. */
export type RowName = (row: number) => string;

const modulo = (ms: number, stepMs: number) => ms - Math.floor(ms / stepMs) * stepMs;
export const gathers = (options: ReadOptions) => options.stepMinutes !== undefined && options.duplicates !== undefined;
const GATHER = `gather the rows into intervals with ${optionName('stepMinutes')} and ${optionName('duplicates', 'mean')}`;

/** Loggers run a few seconds off, and an interval may be written as ending at 23:59:59. */
export function roundToMinutes(wallMs: Float64Array, options: ReadOptions, name: RowName, report: Report): void {
  const offMinute = (ms: number) => Math.abs(ms - Math.round(ms / MINUTE_MS) * MINUTE_MS) > 1000;
  const row = wallMs.findIndex(offMinute);
  if (row !== -1 && gathers(options)) return;
  if (row !== -1 && (inferStepMs(distinctSorted(wallMs)) ?? Infinity) < MINUTE_MS * 0.75) {
    throw userError('INVALID_INPUT', `${name(row)}: the rows are less than a minute apart; ${GATHER}.`, 'stepMinutes');
  }
  if (row !== -1)
    report.warn(`${name(row)}${andMore(wallMs.filter(offMinute).length)} is rounded to the nearest minute.`);
  for (let index = 0; index < wallMs.length; index++)
    wallMs[index] = Math.round(wallMs[index]! / MINUTE_MS) * MINUTE_MS;
}

export function chooseStepMs(utcMs: Float64Array, durationMs: number | undefined, options: ReadOptions): number {
  if (options.stepMinutes) return options.stepMinutes * MINUTE_MS;
  const stepMs = inferStepMs(distinctSorted(utcMs), durationMs && Math.round(durationMs / MINUTE_MS) * MINUTE_MS);
  if (stepMs) return stepMs;
  throw userError(
    'AMBIGUOUS_INPUT',
    `The file has a single time, which does not tell the length of its interval. Set ${optionName('stepMinutes')}.`,
    'stepMinutes',
  );
}

function checkSpan(first: number, last: number, stepMs: number, nameAt: (ms: number) => string): void {
  if ((last - first) / stepMs < TABLE_LIMITS.intervals && last - first <= TABLE_LIMITS.spanYears * 366 * DAY_MS) return;
  const limit = `${TABLE_LIMITS.intervals} intervals or ${TABLE_LIMITS.spanYears} years`;
  throw userError(
    'LIMIT_EXCEEDED',
    `The times span more than ${limit}, the limit. Look for a mistyped year at either end. ${nameAt(first)}; ${nameAt(last)}.`,
  );
}

/** Lays interval starts on a regular axis. */
export function buildAxis(
  { startsMs, stepMs, stepsOfRow, isEnd }: { startsMs: Float64Array } & Pick<Axis, 'stepMs' | 'stepsOfRow' | 'isEnd'>,
  options: ReadOptions,
  name: RowName,
  report: Report,
): Axis {
  const lastsMs = stepsOfRow ? startsMs.map((ms, row) => ms + (stepsOfRow[row]! - 1) * stepMs) : startsMs;
  const nameAt = (ms: number) => name(Math.max(startsMs.indexOf(ms), lastsMs.indexOf(ms)));
  const times = distinctSorted(startsMs);
  const lastMs = (stepsOfRow ? distinctSorted(lastsMs) : times).at(-1)!;
  checkSpan(times[0]!, lastMs, stepMs, nameAt);
  const phase = mode(times.map((ms) => modulo(ms, stepMs)))!;
  const stray = times.find((ms) => modulo(ms, stepMs) !== phase);
  if (stray !== undefined && !gathers(options)) {
    const cure =
      stepMs >= DAY_MS
        ? `Days and months of unequal length cannot be read; for days, set ${optionName('timeZone')} to a fixed offset.`
        : `Correct it, or ${GATHER}.`;
    throw userError(
      'INVALID_INPUT',
      `${nameAt(stray)} is off the step of ${stepMs / MINUTE_MS} minutes that the other rows keep. ${cure}`,
    );
  }
  const snap = (ms: number) => (stray === undefined ? ms : (isEnd ? Math.ceil : Math.floor)(ms / stepMs) * stepMs);
  const startMs = snap(times[0]!);
  const length = (snap(lastMs) - startMs) / stepMs + 1;
  const slotOfRow = new Int32Array(startsMs.length);
  for (let row = 0; row < startsMs.length; row++)
    slotOfRow[row] = Number.isNaN(startsMs[row]) ? -1 : (snap(startsMs[row]!) - startMs) / stepMs;
  const axis = { startMs, stepMs, length, slotOfRow, stepsOfRow, isEnd, isGathered: stray !== undefined };
  warnOfAbsentRows(axis, report);
  return axis;
}

function warnOfAbsentRows({ startMs, stepMs, length, slotOfRow, stepsOfRow }: Axis, report: Report): void {
  const hasRow = new Uint8Array(length);
  let filled = 0;
  for (let row = 0; row < slotOfRow.length; row++) {
    const [slot, steps] = [slotOfRow[row]!, stepsOfRow?.[row] ?? 1];
    if (slot === -1) continue;
    if ((filled += steps) > TABLE_LIMITS.values) throw tooMany('values', 'With a row for each interval, the file');
    for (let covered = slot; covered < slot + steps; covered++) hasRow[covered] = 1;
  }
  const absent = length - hasRow.reduce((sum, has) => sum + has, 0);
  if (absent === 0) return;
  report.warn(
    `${absent} of ${length} intervals have no row and count as missing, the first at ${formatInstant(startMs + hasRow.indexOf(0) * stepMs)}.`,
  );
}
