import type { Database, Series } from '../../platform/database.js';
import { MINUTE_MS } from '../../core/time.js';
import { forEachRevision } from './chunks.js';
import { fetchChunks } from './fetch-chunks.js';

export interface Revision {
  /** Null for a retraction. */
  value: number | null;
  /** The length of the period that it was written for. */
  stepMinutes: number;
  knownAt: Date;
  /** That of its write. */
  sequence: number;
}

/** All that was ever said about the period that holds each time, in order of known time; the last is in force. */
export async function readRevisions(
  db: Database,
  queries: readonly { series: Series; timeMs: number }[],
): Promise<Revision[][]> {
  const minutes = queries.map(({ series, timeMs }) => ({
    series,
    axis: { startMs: Math.floor(timeMs / MINUTE_MS) * MINUTE_MS, stepMinutes: 1, periods: 1 },
    cutoff: {},
  }));
  return (await fetchChunks(db, minutes)).map((chunks, position) => {
    const revisions: Revision[] = [];
    for (const chunk of chunks) {
      forEachRevision(chunk, minutes[position]!.axis, (_, value, knownAtMs) => {
        revisions.push({
          value: Number.isNaN(value) ? null : value,
          stepMinutes: chunk.stepMinutes,
          knownAt: new Date(knownAtMs),
          sequence: chunk.sequence,
        });
      });
    }
    return revisions.sort((a, b) => a.knownAt.getTime() - b.knownAt.getTime());
  });
}
