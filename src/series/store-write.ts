import { randomUUID } from 'node:crypto';
import type { Context } from '../access/context.js';
import { recordEvent } from '../audit/record.js';
import { sha256 } from '../core/hash.js';
import { formatInstant } from '../core/time.js';
import type { Series, SeriesWrite } from '../platform/database.js';
import { offsetMinutesOf, periodStartMs, type Axis } from './axis.js';
import { announceChanges } from './changes.js';
import type { WriteCounts } from './diff.js';
import { cutChunks, type Revisions } from './chunks.js';
import { WRITE_ACTION, writeHash } from './write-hash.js';

/** Bounds the memory that one statement takes on its way through the driver. */
const CHUNKS_PER_INSERT = 20;

export interface Provenance {
  /** Where the values came from, such as a file's name. */
  source?: string;
  /** Goes into the audit event, such as a file's hash. */
  details?: Record<string, unknown>;
}

export interface WriteResult extends WriteCounts {
  series: Series;
  /** Null when there was nothing to store. */
  write: SeriesWrite | null;
}

interface NewWrite extends Revisions, Provenance {
  axis: Axis;
  counts: WriteCounts;
  /** What the next audit event will have. */
  sequence: number;
  recordedAt: Date;
}

function bytesOf(doubles: Float64Array): Uint8Array<ArrayBuffer> {
  return new Uint8Array(doubles.buffer as ArrayBuffer, doubles.byteOffset, doubles.byteLength);
}

function countKnown(knownAtMs: Float64Array): number {
  let count = 0;
  for (let period = 0; period < knownAtMs.length; period++) if (!Number.isNaN(knownAtMs[period])) count++;
  return count;
}

/** Stores revisions and seals them with an audit event, inside the caller's write transaction. */
export async function storeWrite(context: Context, target: Series, news: NewWrite): Promise<WriteResult> {
  const { db, actor } = context;
  const { axis, counts, sequence, recordedAt } = news;
  const chunks = cutChunks(news.values, news.knownAtMs).map((chunk) => ({
    seriesId: target.id,
    sequence,
    start: new Date(periodStartMs(axis, chunk.firstPeriod)),
    end: new Date(periodStartMs(axis, chunk.firstPeriod + chunk.values.length)),
    firstKnownAt: new Date(chunk.firstKnownAtMs),
    values: bytesOf(chunk.values),
    knownTimes: bytesOf(chunk.knownTimes),
  }));
  if (chunks.length === 0) return { ...counts, series: target, write: null };

  const offsetMinutes = offsetMinutesOf(axis.startMs, axis.stepMinutes);
  const series =
    target.offsetMinutes === null
      ? await db.series.update({ where: { id: target.id }, data: { offsetMinutes } })
      : target;
  const write = await db.seriesWrite.create({
    data: {
      id: randomUUID(),
      seriesId: series.id,
      sequence,
      recordedAt,
      authorId: actor.id,
      authorName: actor.name,
      source: news.source,
      start: chunks[0]!.start,
      end: chunks.at(-1)!.end,
      valueCount: countKnown(news.knownAtMs),
    },
  });
  for (let first = 0; first < chunks.length; first += CHUNKS_PER_INSERT) {
    await db.seriesChunk.createMany({ data: chunks.slice(first, first + CHUNKS_PER_INSERT) });
  }
  const digests = chunks.map((chunk) => ({
    ...chunk,
    valuesHash: sha256(chunk.values),
    knownTimesHash: sha256(chunk.knownTimes),
  }));
  const verb = counts.retracted > 0 ? 'retracted from' : 'appended to';
  await recordEvent(
    { ...context, now: () => recordedAt },
    {
      action: WRITE_ACTION,
      portfolioId: series.portfolioId,
      subjectType: 'SeriesWrite',
      subjectId: write.id,
      summary:
        `${write.valueCount} ${write.valueCount === 1 ? 'value was' : 'values were'} ${verb} series "${series.key}", ` +
        `${formatInstant(write.start)} to ${formatInstant(write.end)}.`,
      details: { ...news.details, series: series.key, source: news.source, ...counts },
      contentHash: writeHash(series, write, digests),
    },
  );
  const change = { ...counts, seriesKey: series.key, fromMs: write.start.getTime(), toMs: write.end.getTime() };
  await announceChanges(context, { portfolioId: series.portfolioId, sequence, changes: [change] });
  return { ...counts, series, write };
}
