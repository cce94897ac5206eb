import type { Database, Series } from '../platform/database.js';
import { axisCovering } from './axis.js';
import { forEachRevision } from './chunks.js';
import { fetchChunks } from './fetch-chunks.js';

export interface Revision {
  /** Null for a retraction. */
  value: number | null;
  knownAt: Date;
  /** That of its write. */
  sequence: number;
}

/** All that was ever said about the period that holds each time, in order of known time; the last is in force. */
export async function readRevisions(
  db: Database,
  queries: readonly { series: Series; timeMs: number }[],
): Promise<Revision[][]> {
  const found = await fetchChunks(
    db,
    queries.map(({ series, timeMs }) => ({
      series,
      axis: axisCovering(series, { fromMs: timeMs, toMs: timeMs + 1 }),
      cutoff: {},
    })),
  );
  return found.map((chunks) => {
    const revisions: Revision[] = [];
    for (const chunk of chunks) {
      forEachRevision(chunk, 1, (_, value, knownAtMs) => {
        revisions.push({
          value: Number.isNaN(value) ? null : value,
          knownAt: new Date(knownAtMs),
          sequence: chunk.sequence,
        });
      });
    }
    return revisions.sort((a, b) => a.knownAt.getTime() - b.knownAt.getTime());
  });
}
