import type { Context } from '../access/context.js';
import { authorize } from '../access/permissions.js';
import { latestEvent } from '../audit/record.js';
import { inWriteTransaction } from '../audit/transaction.js';
import { userError } from '../core/errors.js';
import { formatInstant, MINUTE_MS } from '../core/time.js';
import type { Series } from '../platform/database.js';
import {
  axisCovering,
  axisWithin,
  checkAxisSize,
  offsetMinutesOf,
  periodStartMs,
  spanOf,
  type Axis,
  type Span,
} from './axis.js';
import { declaredAt, findChanges, type Statement, type WriteCounts } from './diff.js';
import { fetchChunks } from './fetch-chunks.js';
import { EARLIEST_MS, LATEST_MS, SERIES_LIMITS } from './limits.js';
import { storeWrite, type Provenance, type WriteResult } from './store-write.js';

export interface Append extends Provenance {
  /** Start of the first value's period. */
  startMs: number;
  /** One for each step. NaN leaves a period as it is. */
  values: ArrayLike<number>;
  /** When they became known, never after now: one time, or one each. Left out or NaN means now. */
  knownAtMs?: number | ArrayLike<number>;
}

type Meaning = Pick<Series, 'key' | 'stepMinutes' | 'offsetMinutes'>;

function checkAxis(series: Meaning, axis: Axis): void {
  const { fromMs, toMs } = spanOf(axis);
  const refuse = (reason: string) => userError('INVALID_INPUT', `Values for series "${series.key}" ${reason}`, 'start');
  checkAxisSize(series, axis);
  if (!(fromMs >= EARLIEST_MS && toMs <= LATEST_MS)) throw refuse('must lie between the years 1900 and 2200.');
  if (fromMs % MINUTE_MS !== 0) throw refuse(`must start on a whole minute, not at ${formatInstant(fromMs)}.`);
  if (series.offsetMinutes === null || series.offsetMinutes === offsetMinutesOf(fromMs, series.stepMinutes)) return;
  const around = axisCovering(series, { fromMs, toMs });
  throw refuse(
    `cannot start at ${formatInstant(fromMs)}: its periods of ${series.stepMinutes} minutes start at ` +
      `${formatInstant(around.startMs)}, ${formatInstant(periodStartMs(around, 1))} and so on.`,
  );
}

function checkStatement(series: Meaning, axis: Axis, statement: Statement, nowMs: number): void {
  const { values, knownAtMs } = statement;
  if (typeof knownAtMs !== 'number' && knownAtMs.length !== values.length) {
    throw userError(
      'INVALID_INPUT',
      `There are ${values.length} values but ${knownAtMs.length} known times.`,
      'knownAt',
    );
  }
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

async function plan(context: Context, series: Meaning | Series, axis: Axis, statement: Statement) {
  const previous = await latestEvent(context.db);
  // The audit log's time, which never runs backwards: a correction must outrank the value before it on any server.
  const recordedAt = new Date(Math.max(context.now().getTime(), previous?.at.getTime() ?? 0));
  checkAxis(series, axis);
  checkStatement(series, axis, statement, recordedAt.getTime());
  const [stored = []] = 'id' in series ? await fetchChunks(context.db, [{ series, axis, cutoff: {} }]) : [];
  const changes = findChanges(statement, stored, recordedAt.getTime());
  return { ...changes, axis, recordedAt, sequence: (previous?.sequence ?? 0) + 1 };
}

function planAppend(context: Context, series: Meaning | Series, { startMs, values, knownAtMs = NaN }: Append) {
  const axis = { startMs, stepMinutes: series.stepMinutes, periods: values.length };
  return plan(context, series, axis, { values, knownAtMs, isRetraction: false });
}

async function write(
  context: Context,
  { id, portfolioId }: Series,
  { source, details }: Provenance,
  planWrite: (context: Context, series: Series) => ReturnType<typeof plan>,
): Promise<WriteResult> {
  authorize(context, 'plan', portfolioId);
  return inWriteTransaction(context, async (context) => {
    // Another writer may have fixed its grid since the caller read it.
    const series = await context.db.series.findUniqueOrThrow({ where: { id } });
    return storeWrite(context, series, { ...(await planWrite(context, series)), source, details });
  });
}

/** Stores those of the values that are news. */
export function appendValues(context: Context, series: Series, append: Append): Promise<WriteResult> {
  return write(context, series, append, (context, series) => planAppend(context, series, append));
}

/** Checks an append and counts what it would do, also for a series that does not exist yet. */
export async function previewAppend(
  context: Context,
  series: Series | Pick<Series, 'key' | 'stepMinutes'>,
  append: Append,
): Promise<WriteCounts> {
  return (await planAppend(context, { offsetMinutes: null, ...series }, append)).counts;
}

/** Makes the periods that start in a span missing, from their known time on. Earlier reads stay as they were. */
export function retractValues(
  context: Context,
  series: Series,
  retraction: Span & Provenance & { knownAtMs?: number },
): Promise<WriteResult> {
  return write(context, series, retraction, (context, series) => {
    const axis = axisWithin(series, retraction);
    checkAxisSize(series, axis);
    const values = new Float64Array(axis.periods).fill(NaN);
    return plan(context, series, axis, { values, knownAtMs: retraction.knownAtMs ?? NaN, isRetraction: true });
  });
}
