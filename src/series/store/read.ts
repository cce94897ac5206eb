import { MINUTE_MS } from '../../core/time.js';
import type { Database, Series } from '../../platform/database.js';
import { axisCovering, axisWithin, spanOf, type Axis, type Span } from './axis.js';
import { revisionsInForce, type InForce, type Revisions } from './chunks.js';
import { boundsOf, withChunks, type ChunkQuery, type Cutoff } from './fetch-chunks.js';
import { edgesOf, resample } from './resample.js';
import { finestAxis, gridOf, holdsAmounts } from './steps.js';

export type SeriesValues = Axis & Revisions;

/** At the finest step that a read meets. Amounts are scaled to the series' first step, so a mean joins any values. */
export type StoredValues = Axis & InForce;

/** Answers many reads at once, each on a grid of its series, and keeps only what `digest` makes of each. */
export async function readEach<Query extends ChunkQuery, Digest>(
  db: Database,
  queries: readonly Query[],
  digest: (stored: StoredValues, query: Query) => Digest,
): Promise<Digest[]> {
  const digests: Digest[] = [];
  for await (const [query, chunks] of withChunks(db, queries)) {
    const { series, cutoff } = query;
    const axis = finestAxis(series, query.axis, chunks);
    const amountMinutes =
      axis.stepMinutes < series.stepMinutes && holdsAmounts(series) ? series.stepMinutes : undefined;
    digests.push(digest({ ...axis, ...revisionsInForce(chunks, axis, boundsOf(cutoff).asOfMs, amountMinutes) }, query));
  }
  return digests;
}

/** What a read found, at the step that it asked for. A period is known once all its parts are. */
export function atQueryStep(stored: StoredValues, { series, axis }: ChunkQuery): SeriesValues {
  const parts = axis.stepMinutes / stored.stepMinutes;
  let { values, knownAtMs } = stored;
  if (parts > 1) {
    values = resample(stored, edgesOf(axis)).values;
    knownAtMs = new Float64Array(axis.periods).fill(NaN);
    stored.knownAtMs.forEach((known, part) => {
      const period = Math.floor(part / parts);
      if (known > knownAtMs[period]! || Number.isNaN(knownAtMs[period])) knownAtMs[period] = known;
    });
  }
  const share = series.stepMinutes / axis.stepMinutes;
  if (share > 1 && holdsAmounts(series)) values = values.map((value) => value / share);
  return { ...axis, values, knownAtMs };
}

/** The periods that start in a span, at the series' first step or at one that divides it. */
export async function readValues(
  db: Database,
  series: Series,
  span: Span,
  cutoff: Cutoff = {},
  stepMinutes?: number,
): Promise<SeriesValues> {
  return (
    await readEach(db, [{ series, axis: axisWithin(gridOf(series, stepMinutes), span), cutoff }], atQueryStep)
  )[0]!;
}

/** The stored periods that overlap a span. */
export function partsWithin(stored: StoredValues, span: Span): StoredValues {
  const stepMs = stored.stepMinutes * MINUTE_MS;
  const first = Math.max(0, Math.floor((span.fromMs - stored.startMs) / stepMs));
  const end = Math.max(first, Math.min(stored.periods, Math.ceil((span.toMs - stored.startMs) / stepMs)));
  return {
    ...{ startMs: stored.startMs + first * stepMs, stepMinutes: stored.stepMinutes, periods: end - first },
    values: stored.values.subarray(first, end),
    knownAtMs: stored.knownAtMs.subarray(first, end),
    writtenSteps: stored.writtenSteps.subarray(first, end),
  };
}

/** Like `readEach`, for axes that need not lie on a grid of their series. */
function readOver<Digest>(
  db: Database,
  queries: readonly ChunkQuery[],
  digest: (stored: StoredValues, query: ChunkQuery) => Digest,
): Promise<Digest[]> {
  return readEach(
    db,
    queries.map((query) => ({ ...query, query, axis: axisCovering(query.series, spanOf(query.axis)) })),
    (stored, { query }) => digest(partsWithin(stored, spanOf(query.axis)), query),
  );
}

/** Like `readResampled`, with the latest time at which any of it became known; -Infinity if nothing did. */
export function readResampledAndKnown(
  db: Database,
  queries: readonly ChunkQuery[],
): Promise<{ values: Float64Array; lastKnownAtMs: number }[]> {
  return readOver(db, queries, (stored, { axis }) => {
    const isSameGrid = stored.startMs === axis.startMs && stored.stepMinutes === axis.stepMinutes;
    return {
      values: isSameGrid ? stored.values : resample(stored, edgesOf(axis)).values,
      lastKnownAtMs: stored.knownAtMs.reduce((last, knownAtMs) => (knownAtMs > last ? knownAtMs : last), -Infinity),
    };
  });
}

/** The mean of each series over each period of any axis; NaN where a part of the period is missing. */
export async function readResampled(db: Database, queries: readonly ChunkQuery[]): Promise<Float64Array[]> {
  return (await readResampledAndKnown(db, queries)).map(({ values }) => values);
}

export function finestStepIn({ values, writtenSteps }: StoredValues, { stepMinutes }: Series): number {
  return writtenSteps.reduce(
    (finest, step, part) => (Number.isNaN(values[part]) ? finest : Math.min(finest, step)),
    stepMinutes,
  );
}

/** For each series, the shortest step of its values in force over an axis; its first step where it has none. */
export function readFinestSteps(db: Database, queries: readonly ChunkQuery[]): Promise<number[]> {
  return readOver(db, queries, (stored, { series }) => finestStepIn(stored, series));
}

/** The lowest and highest value of each series within each period of any axis; NaN where a part of it is missing. */
export function readExtremes(
  db: Database,
  queries: readonly ChunkQuery[],
): Promise<{ lowest: Float64Array; highest: Float64Array }[]> {
  return readOver(db, queries, (stored, { axis }) => ({
    lowest: resample(stored, edgesOf(axis), { aggregate: 'MIN' }).values,
    highest: resample(stored, edgesOf(axis), { aggregate: 'MAX' }).values,
  }));
}
