import { contentHash } from '../core/hash.js';
import type { Series, SeriesChunk, SeriesWrite } from '../platform/database.js';

export const WRITE_ACTION = 'series.written';

export type ChunkDigest = Pick<SeriesChunk, 'seriesId' | 'start' | 'end' | 'firstKnownAt'> & {
  valuesHash: string;
  knownTimesHash: string;
};

/** Covers the values and all that gives them meaning. Chunks come in order of time. */
export function writeHash(series: Series, write: SeriesWrite, chunks: readonly ChunkDigest[]): string {
  const { portfolioId, key, unit, stepMinutes, offsetMinutes } = series;
  const { seriesId, sequence, recordedAt, authorId, authorName, source, start, end, valueCount } = write;
  return contentHash({
    series: { portfolioId, key, unit, stepMinutes, offsetMinutes },
    write: { seriesId, sequence, recordedAt, authorId, authorName, source, start, end, valueCount },
    chunks: chunks.map((chunk) => [
      chunk.seriesId,
      chunk.start,
      chunk.end,
      chunk.firstKnownAt,
      chunk.valuesHash,
      chunk.knownTimesHash,
    ]),
  });
}
