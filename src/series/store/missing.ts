import { userError } from '../../core/errors.js';
import { formatInstant } from '../../core/time.js';
import type { Database, Series } from '../../platform/database.js';
import { axisCovering, periodStartMs, spanOf, type Axis, type Span } from './axis.js';
import { forEachRevision, revisionsInForce } from './chunks.js';
import { boundsOf, fetchChunks, type Cutoff } from './fetch-chunks.js';
import { readResampled } from './read.js';
import { finestAxis } from './steps.js';

/** Says so when periods of the span lack a value at the cut-off only because it came too late; null otherwise. */
export async function explainLateValues(
  db: Database,
  series: Series,
  span: Span,
  cutoff: Cutoff,
): Promise<string | null> {
  const covering = axisCovering(series, span);
  const [chunks = []] = await fetchChunks(db, [{ series, axis: covering, cutoff: {} }]);
  const axis = finestAxis(series, covering, chunks);
  const { asOfMs, sequence } = boundsOf(cutoff);
  const recorded = chunks.filter((chunk) => chunk.sequence <= sequence);
  const inTime = revisionsInForce(recorded, axis, asOfMs).values;
  const latest = revisionsInForce(chunks, axis, Infinity).values;
  const isLate = (period: number) => Number.isNaN(inTime[period]) && !Number.isNaN(latest[period]);
  const lateCount = inTime.filter((_, period) => isLate(period)).length;
  if (lateCount === 0) return null;

  let firstKnownMs = Infinity;
  for (const chunk of recorded) {
    forEachRevision(chunk, axis, (period, _, knownAtMs) => {
      if (isLate(period) && knownAtMs > asOfMs) firstKnownMs = Math.min(firstKnownMs, knownAtMs);
    });
  }
  const subject = `Series "${series.key}" has ${lateCount} values for that time that were`;
  if (firstKnownMs === Infinity) return `${subject} recorded after this run was started; start it again.`;
  return (
    `${subject} not known in time: the run sees what was known at ${formatInstant(asOfMs)}, and the first of them ` +
    `became known at ${formatInstant(firstKnownMs)}. Values count as known when they are stored, unless the write ` +
    'says otherwise. If they were known earlier, append or import them again and declare when (knownAt, or a rule ' +
    'for history); or choose a later asOf.'
  );
}

/** Reads a series onto an axis, or throws MISSING_DATA. `neededBy` names the user, such as `Load "town" (demandMw)`. */
export async function readComplete(
  db: Database,
  query: { series: Series; axis: Axis; cutoff: Cutoff },
  neededBy: string,
): Promise<Float64Array> {
  const { series, axis, cutoff } = query;
  const values = (await readResampled(db, [query]))[0]!;
  const first = values.findIndex(Number.isNaN);
  if (first < 0) return values;
  const late = await explainLateValues(db, series, spanOf(axis), cutoff);
  throw userError(
    'MISSING_DATA',
    `${neededBy} needs series "${series.key}", which lacks ${values.filter(Number.isNaN).length} of the ` +
      `${axis.periods} periods, first at ${formatInstant(periodStartMs(axis, first))}. ` +
      (late ?? 'Append or import the missing values.'),
  );
}
