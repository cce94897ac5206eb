import type { Context } from '../access/index.js';
import { sha256 } from '../core/hash.js';
import type { AuditEvent, Database } from '../platform/database.js';
import { insertRows } from '../platform/insert-rows.js';
import { eventHash, GENESIS_HASH } from './chain.js';
import { isInWriteTransaction } from './transaction.js';

export interface Change {
  /** `noun.verb`, in the past tense: `scenario.updated`. */
  action: string;
  portfolioId: string | null;
  /** The GraphQL type of what changed: `ScenarioVersion`. */
  subjectType: string;
  subjectId: string;
  /** One sentence for a person. */
  summary: string;
  /** Small facts for programs, such as a file's hash. Never a secret. */
  details?: Record<string, unknown>;
  /** Hash of the subject's stored content; that of `details` if left out. */
  contentHash?: string;
}

export function latestEvent(db: Database): Promise<AuditEvent | null> {
  return db.auditEvent.findFirst({ orderBy: { sequence: 'desc' } });
}

/** The number of the last event that was recorded by a time; 0 if there was none. */
export async function sequenceAt(db: Database, time: Date): Promise<number> {
  const orderBy = [{ at: 'desc' as const }, { sequence: 'desc' as const }];
  const event = await db.auditEvent.findFirst({ where: { at: { lte: time } }, orderBy, select: { sequence: true } });
  return event?.sequence ?? 0;
}

/** Appends to the chain, in the transaction of the changes themselves. */
export async function recordEvents(context: Context, changes: readonly Change[]): Promise<AuditEvent[]> {
  if (!isInWriteTransaction(context)) throw new Error('Audit events are recorded inside inWriteTransaction.');
  let previous = await latestEvent(context.db);
  // Servers' clocks differ a little; the log's time never runs backwards.
  const at = new Date(Math.max(context.now().getTime(), previous?.at.getTime() ?? 0));
  const events = changes.map((change) => {
    const details = JSON.stringify(change.details ?? {});
    const event = {
      ...change,
      sequence: (previous?.sequence ?? 0) + 1,
      at,
      actorId: context.actor.id,
      actorName: context.actor.name.toWellFormed(),
      summary: change.summary.toWellFormed(),
      details,
      contentHash: change.contentHash ?? sha256(details),
      previousHash: previous?.hash ?? GENESIS_HASH,
    };
    const chained = { ...event, hash: eventHash(event) };
    previous = chained;
    return chained;
  });
  await insertRows(context.db, 'AuditEvent', events);
  return events;
}

export async function recordEvent(context: Context, change: Change): Promise<AuditEvent> {
  return (await recordEvents(context, [change]))[0]!;
}
