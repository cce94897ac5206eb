import { contentHash, sha256 } from '../../core/hash.js';
import type { Series, SeriesBatch, SeriesBlock, SeriesChunk, SeriesWrite } from '../../platform/database.js';

export const WRITE_ACTION = 'series.written';

export type ChunkDigest = Pick<SeriesChunk, 'seriesId' | 'start' | 'end' | 'firstKnownAt'> & {
  valuesHash: string;
  knownTimesHash: string;
};

/** Of a write by release 1.0.0. Chunks come in order of time. */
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

/** A block with its times in milliseconds, its slots in hexadecimal, and its arrays as their hashes. */
export type BlockDigest = Pick<SeriesBlock, 'position' | 'lane' | 'stepMinutes' | 'valueCount'> &
  Record<'startMs' | 'endMs' | 'firstKnownAtMs', number> &
  Record<'slots' | 'valuesHash' | 'knownTimesHash', string>;

/** Covers a batch's values and all that gives them meaning. It needs no place in the log, so it is made ahead. */
export function valuesHash(series: readonly Series[], blocks: readonly BlockDigest[]): string {
  const meanings = series
    .toSorted((a, b) => a.number - b.number)
    .map((one) => [one.number, one.id, one.portfolioId, one.key, one.unit, one.stepMinutes, one.offsetMinutes]);
  const contents = blocks.map((block) => [
    ...[block.position, block.lane, block.slots, block.startMs, block.endMs, block.stepMinutes],
    ...[block.firstKnownAtMs, block.valueCount, block.valuesHash, block.knownTimesHash],
  ]);
  return sha256(JSON.stringify([meanings, contents]));
}

export function batchHash(batch: SeriesBatch, values: string): string {
  const { number, sequence, recordedAt, authorId, authorName, source, seriesCount, fileSha256, importMarks } = batch;
  return contentHash({
    batch: { number, sequence, recordedAt, authorId, authorName, source, seriesCount, fileSha256, importMarks },
    values,
  });
}
