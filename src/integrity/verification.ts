import { z } from 'zod';
import { isPermitted, type Context } from '../access/index.js';
import { parseInput } from '../core/validation.js';
import type { AuditEvent, Database } from '../platform/database.js';
import { eventHash, GENESIS_HASH, latestEvent } from '../audit/index.js';
import { CONTENT_CHECKS } from './content-checks.js';
import { authorizeAnyAuditor } from './audit-log.js';
import { checkLink, checkRecords, findingAt, findUnsealed, type Finding } from './findings.js';

// Small, because one record can be a year of values or the result of a fleet.
const EVENTS_PER_BATCH = 200;

const hashSchema = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[0-9a-f]{64}$/, 'must be 64 hexadecimal digits')
  .default(GENESIS_HASH);
const inputSchema = z.object({ headHash: hashSchema, fromHeadHash: hashSchema });

export interface AuditVerification {
  intact: boolean;
  eventCount: number;
  /** The sequence up to which events and their records were taken on trust; 0 for a check of everything. */
  trustedThrough: number;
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

/** The event after which the log had this head hash. It is looked for from the end, where it usually is. */
function eventWithHash(db: Database, hash: string): Promise<AuditEvent | null> {
  return db.auditEvent.findFirst({ where: { hash }, orderBy: { sequence: 'desc' } });
}

async function findLostHead(db: Database, hash: string): Promise<Finding | undefined> {
  if (hash === GENESIS_HASH || (await eventWithHash(db, hash))) return undefined;
  const message = `No event has the hash ${hash}: the log was cut off or rewritten since that hash was taken.`;
  return { kind: 'HEAD_NOT_FOUND', message };
}

async function walkChain(
  db: Database,
  trusted: AuditEvent | undefined,
  eventCount: number,
  onProgress?: (fraction: number) => void,
): Promise<Finding | undefined> {
  if (trusted && eventHash(trusted) !== trusted.hash) {
    return findingAt(
      trusted,
      'EVENT_ALTERED',
      `Event ${trusted.sequence} was altered: its content does not match its hash.`,
    );
  }
  const first = trusted?.sequence ?? 0;
  for (let previous = trusted; ;) {
    const events = await db.auditEvent.findMany({
      where: { sequence: { gt: previous?.sequence, lte: eventCount } },
      orderBy: { sequence: 'asc' },
      take: EVENTS_PER_BATCH,
    });
    if (events.length === 0) return undefined;
    const finding = await checkBatch(db, events, previous);
    if (finding) return finding;
    previous = events.at(-1)!;
    onProgress?.((previous.sequence - first) / (eventCount - first));
  }
}

/** An auditor of other portfolios learns that the store was altered, and where in the log, but no names. */
function disclosed(context: Context, finding: Finding): Finding {
  const { kind, sequence, portfolioId } = finding;
  if (portfolioId === undefined || isPermitted(context, 'audit', portfolioId)) return finding;
  return { kind, sequence, message: 'A record was altered; an auditor of all portfolios can see which.' };
}

/**
 * Walks the chain and recomputes every sealed record. `headHash` is one noted earlier and kept elsewhere.
 * With `fromHeadHash`, one that was verified before, it checks only what has been recorded since.
 */
export async function verifyAudit(
  context: Context,
  input: { headHash?: string; fromHeadHash?: string },
  onProgress?: (fraction: number) => void,
): Promise<AuditVerification> {
  authorizeAnyAuditor(context);
  const { db } = context;
  const { headHash, fromHeadHash } = parseInput(inputSchema, input);
  const trusted = (fromHeadHash === GENESIS_HASH ? null : await eventWithHash(db, fromHeadHash)) ?? undefined;
  const head = await latestEvent(db);
  const [trustedThrough, eventCount] = [trusted?.sequence ?? 0, head?.sequence ?? 0];
  let finding = trusted ? undefined : await findLostHead(db, fromHeadHash);
  finding ??= (await walkChain(db, trusted, eventCount, onProgress)) ?? (await findLostHead(db, headHash));
  for (const check of CONTENT_CHECKS) finding ??= await findUnsealed(db, check, trustedThrough);
  return {
    intact: !finding,
    eventCount,
    trustedThrough,
    headHash: head?.hash ?? GENESIS_HASH,
    finding: finding ? disclosed(context, finding) : null,
  };
}
