// How the rest of Windlass learns that values have changed.
import type { Context } from '../access/context.js';
import type { Database } from '../platform/database.js';
import { addJobs } from '../platform/queue/jobs.js';
import type { Span } from './axis.js';
import type { WriteCounts } from './diff.js';
import { WRITE_ACTION } from './write-hash.js';

/** What one batch of writes stored. */
export interface ChangedValues {
  portfolioId: string;
  /** That of its audit event. */
  sequence: number;
  changes: (Span & WriteCounts & { seriesKey: string })[];
}

/** Called once for each batch, in its transaction and under the lock of the audit chain: queue work, and do none. */
export async function announceChanges({ db }: Context, { portfolioId, changes }: ChangedValues): Promise<void> {
  // New values may be the actuals that a plan waits for, or corrections of them.
  if (!(await db.run.findFirst({ where: { portfolioId, kind: 'DISPATCH' }, select: { id: true } }))) return;
  await addJobs(
    db,
    changes.map(({ seriesKey, fromMs, toMs }) => ({
      task: 'settle-series',
      payload: { portfolioId, seriesKey, fromMs, toMs },
    })),
  );
}

/** Whether any of a portfolio's series was written to after an audit event. */
export async function hasWritesAfter(db: Database, portfolioId: string, sequence: number): Promise<boolean> {
  const where = { portfolioId, action: WRITE_ACTION, sequence: { gt: sequence } };
  return (await db.auditEvent.findFirst({ where, select: { sequence: true } })) !== null;
}
