import type { ContentCheck } from '../../audit/index.js';
import type { Database } from '../../platform/database.js';
import { listNames } from '../../tables/index.js';
import { describeSpan, hullOf } from './axis.js';
import { seriesNumbersOf } from './blocks.js';
import { batchHash, valuesHash, WRITE_ACTION, writeHash, type BlockDigest, type ChunkDigest } from './write-hash.js';

function describeValues(keys: string[], { start, end }: { start: Date; end: Date }): string {
  return `values of series ${listNames(keys)} from ${describeSpan({ fromMs: start.getTime(), toMs: end.getTime() })}`;
}

async function recomputeReleasedWrites(db: Database, ids: string[]) {
  const writes = await db.seriesWrite.findMany({ where: { id: { in: ids } }, include: { series: true } });
  if (writes.length === 0) return [];
  const chunks = await db.$queryRaw<(ChunkDigest & { sequence: number })[]>`
    SELECT "seriesId", "sequence", "start", "end", "firstKnownAt",
      encode(sha256("values"), 'hex') AS "valuesHash", encode(sha256("knownTimes"), 'hex') AS "knownTimesHash"
    FROM "SeriesChunk" WHERE "sequence" = ANY(${writes.map((write) => write.sequence)}::int[]) ORDER BY "start"`;
  const bySequence = new Map(writes.map((write) => [write.sequence, [] as ChunkDigest[]]));
  for (const chunk of chunks) bySequence.get(chunk.sequence)!.push(chunk);
  return writes.map((write) => ({
    id: write.id,
    contentHash: writeHash(write.series, write, bySequence.get(write.sequence)!),
    label: describeValues([write.series.key], write),
  }));
}

async function recomputeBatches(db: Database, ids: string[]) {
  const batches = await db.seriesBatch.findMany({ where: { id: { in: ids } } });
  const rows = await db.$queryRaw<{ blocks: string | null }[]>`
    SELECT (
      SELECT json_agg(k ORDER BY k."position")::text FROM (
        SELECT "position", "lane", "stepMinutes", "valueCount", encode("slots", 'hex') AS "slots",
          extract(epoch FROM "start") * 1000 AS "startMs", extract(epoch FROM "end") * 1000 AS "endMs",
          extract(epoch FROM "firstKnownAt") * 1000 AS "firstKnownAtMs",
          encode(sha256("values"), 'hex') AS "valuesHash", encode(sha256("knownTimes"), 'hex') AS "knownTimesHash"
        FROM "SeriesBlock" WHERE "batch" = b."number"
      ) k
    ) AS "blocks"
    FROM unnest(${batches.map(({ number }) => number)}::int[]) WITH ORDINALITY AS b("number", "place") ORDER BY "place"`;
  const blocksOf = rows.map(({ blocks }) => JSON.parse(blocks ?? '[]') as BlockDigest[]);
  const numbersOf = blocksOf.map((blocks) => [...new Set(blocks.flatMap(seriesNumbersOf))]);
  const found = await db.series.findMany({ where: { number: { in: [...new Set(numbersOf.flat())] } } });
  const seriesByNumber = new Map(found.map((series) => [series.number, series]));
  return batches.map((batch, position) => {
    const blocks = blocksOf[position]!;
    const series = numbersOf[position]!.flatMap((number) => seriesByNumber.get(number) ?? []);
    const span = hullOf(blocks.map(({ startMs, endMs }) => ({ fromMs: startMs, toMs: endMs })));
    return {
      id: batch.id,
      contentHash: batchHash(batch, valuesHash(series, blocks)),
      label: span
        ? `values of series ${listNames(series.map(({ key }) => key))} from ${describeSpan(span)}`
        : `the series write ${batch.id}`,
    };
  });
}

async function findStrayPart(db: Database, afterSequence: number): Promise<string | undefined> {
  const [chunk] = await db.$queryRaw<{ key: string; start: Date; end: Date }[]>`
    SELECT s."key", c."start", c."end" FROM (
      SELECT "seriesId", "start", "end" FROM "SeriesChunk" c
      WHERE c."sequence" > ${afterSequence} AND NOT EXISTS (SELECT FROM "SeriesWrite" w WHERE w."sequence" = c."sequence")
        OR ${afterSequence} = 0 AND c."sequence" <= 0
      UNION ALL
      SELECT "seriesId", "start", "end" FROM "SeriesWrite" w
      WHERE (w."sequence" > ${afterSequence} OR ${afterSequence} = 0) AND NOT EXISTS (
        SELECT FROM "AuditEvent" e WHERE e."action" = ${WRITE_ACTION} AND e."subjectId" = w."id"::text)
    ) c JOIN "Series" s ON s."id" = c."seriesId" LIMIT 1`;
  if (chunk) return describeValues([chunk.key], chunk);
  // No read reaches a block without its batch, so a check of the log's end need not look for one.
  if (afterSequence > 0) return undefined;
  const [block] = await db.$queryRaw<{ lane: number; slots: string; start: Date; end: Date }[]>`
    SELECT "lane", encode("slots", 'hex') AS "slots", "start", "end" FROM "SeriesBlock" k
    WHERE NOT EXISTS (SELECT FROM "SeriesBatch" b WHERE b."number" = k."batch") LIMIT 1`;
  if (!block) return undefined;
  const series = await db.series.findMany({ where: { number: { in: seriesNumbersOf(block) } } });
  return describeValues(
    series.map(({ key }) => key),
    block,
  );
}

export const seriesChecks: ContentCheck[] = [
  {
    action: WRITE_ACTION,
    table: 'SeriesBatch',
    recompute: async (db, ids) => [...(await recomputeReleasedWrites(db, ids)), ...(await recomputeBatches(db, ids))],
    findStrayPart,
  },
];
