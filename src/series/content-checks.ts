import type { ContentCheck } from '../audit/content-check.js';
import { formatInstant } from '../core/time.js';
import { WRITE_ACTION, writeHash, type ChunkDigest } from './write-hash.js';

function describeValues({ key }: { key: string }, { start, end }: { start: Date; end: Date }): string {
  return `values of series "${key}" from ${formatInstant(start)} to ${formatInstant(end)}`;
}

export const contentChecks: ContentCheck[] = [
  {
    action: WRITE_ACTION,
    table: 'SeriesWrite',
    async recompute(db, ids) {
      const writes = await db.seriesWrite.findMany({ where: { id: { in: ids } }, include: { series: true } });
      const chunks = await db.$queryRaw<(ChunkDigest & { sequence: number })[]>`
        SELECT "seriesId", "sequence", "start", "end", "firstKnownAt",
          encode(sha256("values"), 'hex') AS "valuesHash", encode(sha256("knownTimes"), 'hex') AS "knownTimesHash"
        FROM "SeriesChunk" WHERE "sequence" = ANY(${writes.map((write) => write.sequence)}::int[]) ORDER BY "start"`;
      const bySequence = new Map(writes.map((write) => [write.sequence, [] as ChunkDigest[]]));
      for (const chunk of chunks) bySequence.get(chunk.sequence)!.push(chunk);
      return writes.map((write) => ({
        id: write.id,
        contentHash: writeHash(write.series, write, bySequence.get(write.sequence)!),
        label: describeValues(write.series, write),
      }));
    },
    async findStrayPart(db) {
      const [chunk] = await db.$queryRaw<{ key: string; start: Date; end: Date }[]>`
        SELECT s."key", c."start", c."end" FROM "SeriesChunk" c JOIN "Series" s ON s."id" = c."seriesId"
        WHERE NOT EXISTS (SELECT FROM "SeriesWrite" w WHERE w."sequence" = c."sequence") LIMIT 1`;
      return chunk && describeValues(chunk, chunk);
    },
  },
];
