import { randomUUID } from 'node:crypto';
import type { Context } from '../access/index.js';
import { isInWriteTransaction } from '../audit/index.js';
import { notify } from '../platform/notifications.js';
import type { EventType } from './types.js';

export const EVENTS_TOPIC = 'events';
const LONGEST_TEXT = 1000;

export interface NewEvent {
  type: EventType;
  portfolioId: string;
  /** One sentence for a person. Never a secret. */
  text: string;
  /** The ids and keys of what it is about, such as `runId`, `scenario` and `day`. Every reader of the portfolio sees it. */
  data: Record<string, unknown>;
}

function oneLine(text: string): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return (line.length > LONGEST_TEXT ? `${line.slice(0, LONGEST_TEXT)}…` : line).toWellFormed();
}

/** Records events and queues their webhooks, in the transaction of the change itself: both happen, or neither. */
export async function emitEvents(context: Context, events: readonly NewEvent[]): Promise<void> {
  if (!isInWriteTransaction(context)) throw new Error('Events are emitted inside inWriteTransaction.');
  if (events.length === 0) return;
  const rows = events.map(({ type, portfolioId, text, data }) => ({
    id: randomUUID(),
    type,
    portfolioId,
    text: oneLine(text),
    data: JSON.stringify(data),
  }));
  await context.db.$executeRaw`
    WITH emitted AS (
      INSERT INTO "Event" (id, type, "portfolioId", text, data, at)
      SELECT *, ${context.now().toISOString()}::timestamptz FROM json_to_recordset(${JSON.stringify(rows)}::json)
        AS given(id uuid, type text, "portfolioId" uuid, text text, data text)
      RETURNING number, type, "portfolioId", at)
    INSERT INTO "WebhookDelivery" ("webhookId", "eventNumber", "nextAttemptAt")
    SELECT webhook.id, emitted.number, emitted.at
    FROM emitted JOIN "Webhook" AS webhook USING ("portfolioId") WHERE emitted.type = ANY (webhook.events)`;
  await notify(context.db, EVENTS_TOPIC);
}

export function emitEvent(context: Context, event: NewEvent): Promise<void> {
  return emitEvents(context, [event]);
}
