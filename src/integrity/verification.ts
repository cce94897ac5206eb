import { z } from 'zod';
import type { Context } from '../access/context.js';
import { isPermitted } from '../access/permissions.js';
import { parseInput } from '../core/validation.js';
import type { AuditEvent, Database } from '../platform/database.js';
import { GENESIS_HASH } from '../audit/chain.js';
import { CONTENT_CHECKS } from './content-checks.js';
import { authorizeAnyAuditor } from './audit-log.js';
import { checkLink, checkRecords, findUnsealed, type Finding } from './findings.js';
import { latestEvent } from '../audit/record.js';

// Small, because one record can be a year of values or the result of a fleet.
const EVENTS_PER_BATCH = 200;

const inputSchema = z.object({
  headHash: z
    .string()
    .trim()
    .toLowerCase()
    .regex(/^[0-9a-f]{64}$/, 'must be 64 hexadecimal digits')
    .optional(),
});

export interface AuditVerification {
  intact: boolean;
  eventCount: number;
  headHash: string;
  finding: Finding | null;
}

async function checkBatch(db: Database, events: AuditEvent[], previous?: AuditEvent): Promise<Finding | undefined> {
  const links = events.map((event, index) => checkLink(event, events[index - 1] ?? previous));
  const broken = links.findIndex((finding) => finding !== undefined);
  const sound = broken < 0 ? events : events.slice(0, broken);
  let first = links[broken];
  for (const check of CONTENT_CHECKS) {
    const sealing = sound.filter((event) => event.action === check.action);
    const finding = sealing.length > 0 ? await checkRecords(db, check, sealing) : undefined;
    if (finding && finding.sequence! < (first?.sequence ?? Infinity)) first = finding;
  }
  return first;
}

async function firstFinding(
  db: Database,
  eventCount: number,
  keptHash: string,
  onProgress?: (fraction: number) => void,
) {
  let previous: AuditEvent | undefined;
  let keptHashSeen = keptHash === GENESIS_HASH;
  for (;;) {
    const events = await db.auditEvent.findMany({
      where: { sequence: { gt: previous?.sequence, lte: eventCount } },
      orderBy: { sequence: 'asc' },
      take: EVENTS_PER_BATCH,
    });
    if (events.length === 0) break;
    const finding = await checkBatch(db, events, previous);
    if (finding) return finding;
    keptHashSeen ||= events.some((event) => event.hash === keptHash);
    previous = events.at(-1)!;
    onProgress?.(previous.sequence / eventCount);
  }
  if (!keptHashSeen) {
    const message = `No event has the hash ${keptHash}: the log was cut off or rewritten since that hash was taken.`;
    return { kind: 'HEAD_NOT_FOUND', message } satisfies Finding;
  }
  for (const check of CONTENT_CHECKS) {
    const finding = await findUnsealed(db, check);
    if (finding) return finding;
  }
  return undefined;
}

/** An auditor of other portfolios learns that the store was altered, and where in the log, but no names. */
function disclosed(context: Context, finding: Finding): Finding {
  const { kind, sequence, portfolioId } = finding;
  if (portfolioId === undefined || isPermitted(context, 'audit', portfolioId)) return finding;
  return { kind, sequence, message: 'A record was altered; an auditor of all portfolios can see which.' };
}

/** Walks the chain and recomputes every sealed record. `headHash` is one noted earlier and kept elsewhere. */
export async function verifyAudit(
  context: Context,
  input: { headHash?: string },
  onProgress?: (fraction: number) => void,
): Promise<AuditVerification> {
  authorizeAnyAuditor(context);
  const { headHash: keptHash = GENESIS_HASH } = parseInput(inputSchema, input);
  const head = await latestEvent(context.db);
  const eventCount = head?.sequence ?? 0;
  const finding = await firstFinding(context.db, eventCount, keptHash, onProgress);
  return {
    intact: !finding,
    eventCount,
    headHash: head?.hash ?? GENESIS_HASH,
    finding: finding ? disclosed(context, finding) : null,
  };
}
