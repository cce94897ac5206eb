// A series' writes as the API shows them: its share of each batch, and what release 1.0.0 wrote.
import { byPosition } from '../../platform/batch-reads.js';
import type { Database, Series, SeriesBatch, SeriesWrite } from '../../platform/database.js';
import { BLOCK_HOLDS_SERIES, LANES_OF_SERIES } from './blocks.js';
import type { WriteOutcome } from './seal.js';

/** The shares of one batch must differ in their ids, since clients keep objects by id. */
function idOfShare({ id, seriesCount }: Pick<SeriesBatch, 'id' | 'seriesCount'>, { number }: Series): string {
  return seriesCount === 1 ? id : `${id}:${number}`;
}

export function shareOf(batch: SeriesBatch | null, { series, span, valueCount }: WriteOutcome): SeriesWrite | null {
  if (!batch || !span) return null;
  const [start, end] = [new Date(span.fromMs), new Date(span.toMs)];
  return { ...batch, id: idOfShare(batch, series), seriesId: series.id, start, end, valueCount };
}

const HEADER = '"id", "sequence", "recordedAt", "authorId", "authorName", "source"';
const SHARE = 'min(k."start") AS "start", max(k."end") AS "end", sum(k."valueCount")::int AS "valueCount"';
const RELEASED = `SELECT ${HEADER}, 1 AS "seriesCount", "start", "end", "valueCount" FROM "SeriesWrite" WHERE "seriesId" = q."id"`;

async function select(db: Database, queries: readonly { series: Series }[], sql: string): Promise<SeriesWrite[][]> {
  const rows = await db.$queryRawUnsafe<(SeriesWrite & { position: number; seriesCount: number })[]>(
    `SELECT q."position", q."id" AS "seriesId", w.*
     FROM json_to_recordset($1::json) AS q("position" int, "id" uuid, "number" int, "sequence" int, "take" int),
     LATERAL (${sql}) w ORDER BY w."sequence" DESC`,
    JSON.stringify(
      queries.map(({ series: { id, number }, ...query }, position) => ({ ...query, id, number, position })),
    ),
  );
  return byPosition(queries, rows).map((writes, position) =>
    writes.map((write) => ({ ...write, id: idOfShare(write, queries[position]!.series) })),
  );
}

/** The newest `take` writes of each series before an audit sequence. */
export function listWrites(db: Database, queries: readonly { series: Series; take: number; sequence?: number }[]) {
  const isBefore = '"sequence" < coalesce(q."sequence", 2147483647)';
  return select(
    db,
    queries,
    `(${RELEASED} AND ${isBefore} ORDER BY "sequence" DESC LIMIT q."take")
     UNION ALL
     SELECT b.*, "start", "end", "valueCount" FROM (
       SELECT k."batch", ${SHARE}
       FROM ${LANES_OF_SERIES}, LATERAL (SELECT * FROM "SeriesBlock" k WHERE ${BLOCK_HOLDS_SERIES} OFFSET 0) k
       GROUP BY k."batch"
     ) k, LATERAL (SELECT ${HEADER}, "seriesCount" FROM "SeriesBatch" WHERE "number" = k."batch" OFFSET 0) b
     WHERE ${isBefore} ORDER BY "sequence" DESC LIMIT q."take"`,
  );
}

/** The write to each series that an audit event sealed. */
export async function findWrites(db: Database, queries: readonly { series: Series; sequence: number }[]) {
  const found = await select(
    db,
    queries,
    `${RELEASED} AND "sequence" = q."sequence"
     UNION ALL
     SELECT ${HEADER}, "seriesCount", k.* FROM "SeriesBatch" b, LATERAL (
       SELECT ${SHARE} FROM (SELECT * FROM "SeriesBlock" WHERE "batch" = b."number" OFFSET 0) k, ${LANES_OF_SERIES}
       WHERE ${BLOCK_HOLDS_SERIES}
     ) k WHERE "sequence" = q."sequence"`,
  );
  return found.map(([write]) => write!);
}
