import { auditEventsWhere } from '../integrity/index.js';
import { userError } from '../core/errors.js';
import { strictObject } from '../core/validation.js';
import type { AuditEvent } from '../platform/database.js';
import { writtenInstantSchema } from '../series/index.js';
import { checkSheetSize } from '../tables/index.js';
import { columnsOf, defineDownload, type Getters } from './download.js';
import { textField } from './inputs.js';

/** Small enough that turning one batch into objects does not hold up other requests. */
const EVENTS_PER_READ = 2_000;
const MAX_EVENTS = 200_000;

const text = textField.optional();
const filterSchema = strictObject({
  ...{ portfolio: text, action: text, actor: text, subjectType: text, subjectId: text, text },
  ...{ from: writtenInstantSchema.optional(), to: writtenInstantSchema.optional() },
});

const HASHED_FIELDS = [
  'actorId',
  'actorName',
  'action',
  'portfolioId',
  'subjectType',
  'subjectId',
  'summary',
  'details',
  'contentHash',
  'previousHash',
  'hash',
] as const;
const GETTERS: Getters<AuditEvent> = Object.fromEntries(
  HASHED_FIELDS.map((field) => [field, (event: AuditEvent) => event[field]]),
);

export const downloadAudit = defineDownload(filterSchema, async (context, filter, format) => {
  const { db } = context;
  const where = await auditEventsWhere(context, filter);
  const count = await db.auditEvent.count({ where });
  if (count > MAX_EVENTS) {
    throw userError(
      'LIMIT_EXCEEDED',
      `${count} events match, and the limit is ${MAX_EVENTS}; narrow them with from and to.`,
    );
  }
  checkSheetSize(format, count, HASHED_FIELDS.length + 2);
  const events: AuditEvent[] = [];
  for (let batches = Math.ceil(count / EVENTS_PER_READ); batches > 0; batches--) {
    const sequence = { gt: events.at(-1)?.sequence };
    events.push(
      ...(await db.auditEvent.findMany({
        where: { ...where, sequence },
        orderBy: { sequence: 'asc' },
        take: EVENTS_PER_READ,
      })),
    );
  }
  const columns = [
    { heading: 'sequence', cells: events.map(({ sequence }) => sequence) },
    { heading: 'at', timesMs: events.map(({ at }) => at.getTime()) },
    ...columnsOf(events, GETTERS),
  ];
  return { title: `audit ${filter.portfolio ?? 'log'}`, timeZone: 'UTC', sheets: [{ name: 'Audit', columns }] };
});
