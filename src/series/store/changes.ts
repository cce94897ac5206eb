// How the rest of Windlass learns that values have changed.
import type { Context } from '../../access/index.js';
import type { Database } from '../../platform/database.js';
import { addJob } from '../../platform/queue/jobs.js';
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

export const FOLLOW_WRITES = 'settle-series';

/** Meters report one after another. The writes of a portfolio within such a window make one job, due at its end. */
const GATHER_MS = 2_000;

/** The series of one batch that were written over the same span. */
export interface WrittenSpan extends Span {
  portfolioId: string;
  sequence: number;
  seriesKeys: string[];
  /** A value that was there has been replaced or retracted. */
  revises: boolean;
}

/** Release 1.0.0 queued one span of one series, and such a job may still be waiting. */
export function writtenSpansOf(payload: unknown): WrittenSpan[] {
  if (Array.isArray(payload)) return payload as WrittenSpan[];
  const { seriesKey, ...span } = payload as Span & { portfolioId: string; seriesKey: string };
  return [{ ...span, seriesKeys: [seriesKey], sequence: 0, revises: false }];
}

/** Called once for each batch, in its transaction and under the lock of the audit chain: queue work, and do none. */
export async function announceChanges(
  { db }: Context,
  { portfolioId, sequence, changes }: ChangedValues,
): Promise<void> {
  // New values may be the actuals that a plan waits for, or corrections of them or of its inputs.
  if (!(await db.run.findFirst({ where: { portfolioId, kind: 'DISPATCH' }, select: { id: true } }))) return;
  const spans = new Map<string, WrittenSpan>();
  for (const { seriesKey, fromMs, toMs, revised, retracted } of changes) {
    const revises = revised + retracted > 0;
    const name = `${fromMs} ${toMs} ${revises}`;
    if (!spans.has(name)) spans.set(name, { portfolioId, sequence, fromMs, toMs, revises, seriesKeys: [] });
    spans.get(name)!.seriesKeys.push(seriesKey);
  }
  if (spans.size === 0) return;
  const dueMs = Math.ceil(Date.now() / GATHER_MS) * GATHER_MS;
  const key = `${FOLLOW_WRITES}:${portfolioId}:${dueMs}`;
  await addJob(db, { task: FOLLOW_WRITES, payload: [...spans.values()], key, priority: 1, runAt: new Date(dueMs) });
}

/** Whether any of a portfolio's series was written to after an audit event. */
export async function hasWritesAfter(db: Database, portfolioId: string, sequence: number): Promise<boolean> {
  const where = { portfolioId, action: WRITE_ACTION, sequence: { gt: sequence } };
  return (await db.auditEvent.findFirst({ where, select: { sequence: true } })) !== null;
}
