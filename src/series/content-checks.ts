import type { ContentCheck } from '../audit/content-check.js';
import { formatInstant } from '../core/time.js';
import { WRITE_ACTION, writeHash, type ChunkDigest } from './write-hash.js';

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
        label: `values of series "${write.series.key}" from ${formatInstant(write.start)} to ${formatInstant(write.end)}`,
      }));
    },
  },
];
