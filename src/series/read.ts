import type { Database, Series } from '../platform/database.js';
import { axisCovering, axisWithin, spanOf, type Axis, type Span } from './axis.js';
import { revisionsInForce, type Revisions } from './chunks.js';
import { boundsOf, fetchChunks, type ChunkQuery, type Cutoff } from './fetch-chunks.js';
import { edgesOf, resample } from './resample.js';

export type SeriesValues = Axis & Revisions;

/** Bounds the memory of many long reads, at the price of a further statement. */
const PERIODS_PER_STATEMENT = 1_000_000;

/** Answers many reads at once, each on its series' own grid, and keeps only what `digest` makes of each. */
export async function readEach<Query extends ChunkQuery, Digest>(
  db: Database,
  queries: readonly Query[],
  digest: (stored: SeriesValues, query: Query) => Digest,
): Promise<Digest[]> {
  const digests: Digest[] = [];
  while (digests.length < queries.length) {
    const batch: Query[] = [];
    for (let periods = 0; periods < PERIODS_PER_STATEMENT && digests.length + batch.length < queries.length;) {
      batch.push(queries[digests.length + batch.length]!);
      periods += batch.at(-1)!.axis.periods;
    }
    for (const [position, chunks] of (await fetchChunks(db, batch)).entries()) {
      const query = batch[position]!;
      const revisions = revisionsInForce(chunks, query.axis.periods, boundsOf(query.cutoff).asOfMs);
      digests.push(digest({ ...query.axis, ...revisions }, query));
    }
  }
  return digests;
}

/** The periods that start in a span, at the series' own step. */
export async function readValues(db: Database, series: Series, span: Span, cutoff: Cutoff = {}): Promise<SeriesValues> {
  return (await readEach(db, [{ series, axis: axisWithin(series, span), cutoff }], (stored) => stored))[0]!;
}

/** Like `readResampled`, with the latest time at which any of it became known; -Infinity if nothing did. */
export function readResampledAndKnown(
  db: Database,
  queries: readonly ChunkQuery[],
): Promise<{ values: Float64Array; lastKnownAtMs: number }[]> {
  return readEach(
    db,
    queries.map((query) => ({ ...query, wanted: query.axis, axis: axisCovering(query.series, spanOf(query.axis)) })),
    (stored, { wanted }) => {
      const isSameGrid = stored.startMs === wanted.startMs && stored.stepMinutes === wanted.stepMinutes;
      return {
        values: isSameGrid ? stored.values : resample(stored, edgesOf(wanted)).values,
        lastKnownAtMs: stored.knownAtMs.reduce((last, knownAtMs) => (knownAtMs > last ? knownAtMs : last), -Infinity),
      };
    },
  );
}

/** The mean of each series over each period of any axis; NaN where a part of the period is missing. */
export async function readResampled(db: Database, queries: readonly ChunkQuery[]): Promise<Float64Array[]> {
  return (await readResampledAndKnown(db, queries)).map(({ values }) => values);
}

/** For each series, the shortest step of its values in force over an axis; its first step where it has none. */
export function readFinestSteps(db: Database, queries: readonly ChunkQuery[]): Promise<number[]> {
  return readEach(
    db,
    queries.map((query) => ({ ...query, axis: axisCovering(query.series, spanOf(query.axis)) })),
    (stored) => stored.stepMinutes,
  );
}

/** The lowest and highest value of each series within each period of any axis; NaN where a part of it is missing. */
export function readExtremes(
  db: Database,
  queries: readonly ChunkQuery[],
): Promise<{ lowest: Float64Array; highest: Float64Array }[]> {
  return readEach(
    db,
    queries.map((query) => ({ ...query, wanted: query.axis, axis: axisCovering(query.series, spanOf(query.axis)) })),
    (stored, { wanted }) => ({
      lowest: resample(stored, edgesOf(wanted), { aggregate: 'MIN' }).values,
      highest: resample(stored, edgesOf(wanted), { aggregate: 'MAX' }).values,
    }),
  );
}

/** For each series, a span that holds all it had at the cut-off, perhaps with missing ends; null if it had nothing. */
export async function readExtents(
  db: Database,
  queries: readonly { series: Series; cutoff: Cutoff }[],
): Promise<(Span | null)[]> {
  const wanted = queries.map(({ series, cutoff }, position) => {
    const { asOfMs, sequence } = boundsOf(cutoff);
    return { position, id: series.id, asOf: new Date(asOfMs), sequence };
  });
  const rows = await db.$queryRaw<{ start: Date | null; end: Date | null }[]>`
    SELECT extent.*
    FROM json_to_recordset(${JSON.stringify(wanted)}::json)
      AS q("position" int, "id" uuid, "asOf" timestamptz, "sequence" int),
    LATERAL (
      SELECT min(c."start") AS "start", max(c."end") AS "end" FROM "SeriesChunk" c
      WHERE c."seriesId" = q."id" AND c."firstKnownAt" <= q."asOf" AND c."sequence" <= q."sequence"
    ) extent
    ORDER BY q."position"`;
  return rows.map(({ start, end }) => (start && end ? { fromMs: start.getTime(), toMs: end.getTime() } : null));
}
