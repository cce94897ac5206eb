// From what a write says about one series to the chunks that it adds.
import { userError } from '../../core/errors.js';
import { formatInstant, MINUTE_MS } from '../../core/time.js';
import type { Series } from '../../platform/database.js';
import { axisCovering, checkAxisSize, offsetMinutesOf, periodStartMs, spanOf, type Axis } from './axis.js';
import { cutChunks, type Chunk, type NewChunk } from './chunks.js';
import { declaredAt, findDifference, type Statement, type WriteCounts } from './diff.js';
import { EARLIEST_MS, LATEST_MS, SERIES_LIMITS } from './limits.js';
import { finestStepOf, gridOf, holdsAmounts, repeatEach, storedStepOf } from './steps.js';

export interface PlannedWrite {
  counts: WriteCounts;
  chunks: NewChunk[];
  /** Each goes on from the name of the series. */
  warnings: string[];
}

function checkAxis(series: Series, axis: Axis): void {
  const { fromMs, toMs } = spanOf(axis);
  const refuse = (reason: string) => userError('INVALID_INPUT', `Values for series "${series.key}" ${reason}`, 'start');
  const grid = gridOf(series, storedStepOf(series, axis.stepMinutes));
  checkAxisSize(series, { periods: (axis.periods * axis.stepMinutes) / grid.stepMinutes });
  if (!(fromMs >= EARLIEST_MS && toMs <= LATEST_MS)) throw refuse('must lie between the years 1900 and 2200.');
  if (fromMs % MINUTE_MS !== 0) throw refuse(`must start on a whole minute, not at ${formatInstant(fromMs)}.`);
  if (grid.offsetMinutes === null || grid.offsetMinutes === offsetMinutesOf(fromMs, grid.stepMinutes)) return;
  const around = axisCovering(grid, { fromMs, toMs });
  throw refuse(
    `cannot start at ${formatInstant(fromMs)}: its periods of ${grid.stepMinutes} minutes start at ` +
      `${formatInstant(around.startMs)}, ${formatInstant(periodStartMs(around, 1))} and so on.`,
  );
}

function checkValues(series: Series, statement: Statement, nowMs: number): void {
  const { axis, values } = statement;
  const subject = (period: number) =>
    `The value of series "${series.key}" at ${formatInstant(periodStartMs(axis, period))}`;
  for (let period = 0; period < values.length; period++) {
    if (Number.isNaN(values[period]) && !statement.isRetraction) continue;
    if (Math.abs(values[period]!) > SERIES_LIMITS.magnitude) {
      const message = `${subject(period)} is ${values[period]}, beyond any measurement; mark it as missing.`;
      throw userError('INVALID_INPUT', message, `values[${period}]`);
    }
    const declaredMs = declaredAt(statement, period);
    if (declaredMs < EARLIEST_MS) {
      throw userError('INVALID_INPUT', `${subject(period)} is declared known before the year 1900.`, 'knownAt');
    }
    if (declaredMs > nowMs) {
      throw userError(
        'INVALID_INPUT',
        `${subject(period)} is declared known at ${formatInstant(Math.min(declaredMs, LATEST_MS))}, which is after now ` +
          `(${formatInstant(nowMs)}). Leave the known time out for values that are new.`,
        'knownAt',
      );
    }
  }
}

/** Checks a statement and finds its news. `stored` are the chunks that touch it, in recorded order. */
export function planWrite(series: Series, statement: Statement, stored: readonly Chunk[], nowMs: number): PlannedWrite {
  const { axis } = statement;
  checkAxis(series, axis);
  checkValues(series, statement, nowMs);
  const { values, knownAtMs, counts, flattens } = findDifference(series, statement, stored);
  const stepMinutes = storedStepOf(series, axis.stepMinutes);
  const parts = axis.stepMinutes / stepMinutes;
  const isAmount = parts > 1 && holdsAmounts(series);
  const chunks = cutChunks(
    { startMs: axis.startMs, stepMinutes },
    repeatEach(values, parts, isAmount ? parts : 1),
    repeatEach(knownAtMs, parts),
  );
  const warnings = [];
  if (chunks.length > 0 && parts > 1 && !statement.isRetraction) {
    const treatment = isAmount ? 'divided evenly among' : 'held for';
    warnings.push(`each value of ${axis.stepMinutes} minutes is ${treatment} ${parts} periods of ${stepMinutes}.`);
  }
  if (flattens) warnings.push(`values of ${axis.stepMinutes} minutes take the place of finer ones that differed.`);
  if (chunks.length > 0 && stepMinutes < finestStepOf(series)) {
    warnings.push(
      `the step moves from ${finestStepOf(series)} to ${stepMinutes} minutes. Finished runs stay as they are, and ` +
        `appends and reads that state no step keep ${series.stepMinutes}.`,
    );
  }
  return { counts, chunks, warnings };
}

/** The first values fix where a series' periods start, and finer ones move it to their step. */
export function adoptGrid(draft: Series, { startMs, stepMinutes }: Chunk): void {
  draft.offsetMinutes ??= offsetMinutesOf(startMs, stepMinutes);
  if (stepMinutes < finestStepOf(draft)) draft.finestStepMinutes = stepMinutes;
}
