import { v7 as uuidV7 } from 'uuid';
import type { Context } from '../../access/index.js';
import { latestEvent, recordEvent } from '../../audit/index.js';
import type { Series, SeriesBatch } from '../../platform/database.js';
import { listNames } from '../../tables/index.js';
import { describeSpan, hullOf, type Span } from './axis.js';
import { announceChanges } from './changes.js';
import { sumCounts, type WriteCounts } from './diff.js';
import { batchHash, valuesHash, WRITE_ACTION, type BlockDigest } from './write-hash.js';

/** An event stays small however many series its batch has, so that the log can still be read and downloaded. */
const MAX_KEYS_IN_DETAILS = 20;

export interface Provenance {
  /** Where the values came from, such as a file's name. */
  source?: string;
  fileSha256?: string;
  importMarks: string[];
  /** Goes into the audit event of a batch that wrote to one series only. */
  detailsOf?: (series: Series) => Record<string, unknown>;
}

export interface WriteOutcome {
  series: Series;
  counts: WriteCounts;
  /** How many values or retractions it stored, and from when to when. */
  valueCount: number;
  span: Span | null;
}

interface FilledBatch {
  number: number;
  outcomes: WriteOutcome[];
  digests: BlockDigest[];
  provenance: Provenance;
  /** No declared known time lies after it. */
  nowMs: number;
}

function summarize({ added, revised, retracted, unchanged }: WriteCounts, keys: string[], span: Span): string {
  const deeds = Object.entries({ 'appended to': added, 'revised in': revised, 'retracted from': retracted }).filter(
    ([, count]) => count > 0,
  );
  // What remains is values that were declared again, for a later known time.
  if (deeds.length === 0) deeds.push(['confirmed in', unchanged]);
  const words = deeds.map(([verb, count], place) =>
    place > 0 ? `${count} ${verb}` : `${count} ${count === 1 ? 'value was' : 'values were'} ${verb}`,
  );
  return `${words.join(' and ')} series ${listNames(keys)}, ${describeSpan(span)}.`;
}

/** Does all that needs no lock, and returns the step that seals the batch inside a write transaction. */
export function prepareSeal({ number, outcomes, digests, provenance, nowMs }: FilledBatch) {
  const { source, fileSha256, importMarks } = provenance;
  const stored = outcomes.filter(({ span }) => span !== null);
  const series = [...new Set(stored.map((outcome) => outcome.series))];
  const counts = sumCounts(outcomes.map((outcome) => outcome.counts));
  const changes = stored.map(({ series, span, counts }) => Object.assign({ seriesKey: series.key }, span, counts));
  const [{ portfolioId }, keys] = [series[0]!, series.map(({ key }) => key)];
  const values = valuesHash(series, digests);
  const summary = summarize(counts, keys, hullOf(changes)!);
  const subjects =
    series.length === 1
      ? { ...provenance.detailsOf?.(series[0]!), series: keys[0] }
      : { seriesCount: keys.length, seriesKeys: keys.slice(0, MAX_KEYS_IN_DETAILS) };

  return async (context: Context): Promise<SeriesBatch> => {
    const { db, actor } = context;
    const previous = await latestEvent(db);
    // The audit log's time, which never runs backwards: a correction must outrank the value before it on any server.
    const recordedAt = new Date(Math.max(nowMs, context.now().getTime(), previous?.at.getTime() ?? 0));
    const sequence = (previous?.sequence ?? 0) + 1;
    const batch = await db.seriesBatch.create({
      data: {
        ...{ id: uuidV7(), number, sequence, recordedAt, source, fileSha256, importMarks },
        ...{ authorId: actor.id, authorName: actor.name, seriesCount: series.length },
      },
    });
    await recordEvent(
      { ...context, now: () => recordedAt },
      {
        action: WRITE_ACTION,
        portfolioId,
        subjectType: 'SeriesWrite',
        subjectId: batch.id,
        summary,
        details: { fileSha256, ...subjects, source, ...counts },
        contentHash: batchHash(batch, values),
      },
    );
    await announceChanges(context, { portfolioId, sequence, changes });
    return batch;
  };
}
