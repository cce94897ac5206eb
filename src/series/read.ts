import type { Database, Series } from '../platform/database.js';
import { axisCovering, axisWithin, spanOf, type Axis, type Span } from './axis.js';
import { revisionsInForce, type Revisions } from './chunks.js';
import { boundsOf, fetchChunks, type ChunkQuery, type Cutoff } from './fetch-chunks.js';
import { edgesOf, resample } from './resample.js';

export type SeriesValues = Axis & Revisions;

/** Answers any number of reads, each on its series' own grid, with one statement. */
export async function readMany(db: Database, queries: readonly ChunkQuery[]): Promise<SeriesValues[]> {
  const chunks = await fetchChunks(db, queries);
  return queries.map(({ axis, cutoff }, position) => ({
    ...axis,
    ...revisionsInForce(chunks[position]!, axis.periods, boundsOf(cutoff).asOfMs),
  }));
}

/** The periods that start in a span, at the series' own step. */
export async function readValues(db: Database, series: Series, span: Span, cutoff: Cutoff = {}): Promise<SeriesValues> {
  return (await readMany(db, [{ series, axis: axisWithin(series, span), cutoff }]))[0]!;
}

/** The mean of each series over each period of its axis; NaN where any part of a period is missing. */
export async function readResampled(
  db: Database,
  queries: readonly { series: Series; axis: Axis; cutoff: Cutoff }[],
): Promise<Float64Array[]> {
  const stored = await readMany(
    db,
    queries.map((query) => ({ ...query, axis: axisCovering(query.series, spanOf(query.axis)) })),
  );
  return stored.map((source, position) => {
    const { axis } = queries[position]!;
    const isSameGrid = source.startMs === axis.startMs && source.stepMinutes === axis.stepMinutes;
    return isSameGrid ? source.values : resample(source, edgesOf(axis)).values;
  });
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
