import type { AuditEvent, Database } from '../platform/database.js';
import { eventHash, GENESIS_HASH, type ContentCheck } from '../audit/index.js';

export interface Finding {
  kind: 'EVENT_ALTERED' | 'EVENT_MISSING' | 'RECORD_ALTERED' | 'RECORD_MISSING' | 'RECORD_UNSEALED' | 'HEAD_NOT_FOUND';
  message: string;
  sequence?: number;
  portfolioId?: string | null;
  subjectType?: string;
  subjectId?: string;
}

export function findingAt(event: AuditEvent, kind: Finding['kind'], message: string): Finding {
  const { sequence, portfolioId, subjectType, subjectId } = event;
  return { kind, message, sequence, portfolioId, subjectType, subjectId };
}

export function checkLink(event: AuditEvent, previous: AuditEvent | undefined): Finding | undefined {
  const sequence = (previous?.sequence ?? 0) + 1;
  if (event.sequence !== sequence) {
    return { kind: 'EVENT_MISSING', sequence, message: `Event ${sequence} is missing; the next is ${event.sequence}.` };
  }
  if (eventHash(event) !== event.hash) {
    return findingAt(event, 'EVENT_ALTERED', `Event ${sequence} was altered: its content does not match its hash.`);
  }
  if (event.previousHash !== (previous?.hash ?? GENESIS_HASH)) {
    const message = `Event ${sequence} does not follow from the one before: one of the two was rewritten with its hash.`;
    return findingAt(previous ?? event, 'EVENT_ALTERED', message);
  }
  return undefined;
}

/** Holds the records that these events sealed against their hashes, and returns the first that differs. */
export async function checkRecords(
  db: Database,
  check: ContentCheck,
  events: AuditEvent[],
): Promise<Finding | undefined> {
  const records = await check.recompute(
    db,
    events.map((event) => event.subjectId),
  );
  const recordById = new Map(records.map((record) => [record.id, record]));
  for (const event of events) {
    const record = recordById.get(event.subjectId);
    const sealed = `event ${event.sequence} sealed it`;
    if (!record) {
      return findingAt(event, 'RECORD_MISSING', `${event.subjectType} ${event.subjectId} is gone, although ${sealed}.`);
    }
    if (record.contentHash !== event.contentHash) {
      return findingAt(event, 'RECORD_ALTERED', `The content of ${record.label} was altered after ${sealed}.`);
    }
  }
  return undefined;
}

export async function findUnsealed(
  db: Database,
  check: ContentCheck,
  afterSequence: number,
): Promise<Finding | undefined> {
  const stray = await check.findStrayPart?.(db, afterSequence);
  if (stray) return { kind: 'RECORD_UNSEALED', message: `No audit event sealed ${stray}.`, portfolioId: null };
  // The table and the condition are constants of ours, never input.
  const [row] = await db.$queryRawUnsafe<{ id: string }[]>(
    `SELECT id::text FROM "${check.table}" WHERE (${check.sealedWhere ?? 'true'}) AND NOT EXISTS (
       SELECT FROM "AuditEvent" AS event WHERE event.action = $1 AND event."subjectId" = "${check.table}".id::text)
     ORDER BY id LIMIT 1`,
    check.action,
  );
  if (!row) return undefined;
  const message = `${check.table} ${row.id} has no audit event: it was slipped in, or the end of the log was cut off.`;
  return { kind: 'RECORD_UNSEALED', message, portfolioId: null, subjectType: check.table, subjectId: row.id };
}
