// What a webhook sends, after the Standard Webhooks specification (standardwebhooks.com).
import { createHmac, randomBytes } from 'node:crypto';
import type { Event } from '../platform/database.js';

const SECRET_PREFIX = 'whsec_';
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export function newSecret(): string {
  return SECRET_PREFIX + randomBytes(32).toString('base64');
}

export function dataOf(event: Pick<Event, 'data'>, portfolio: string): object {
  return { portfolio, ...(JSON.parse(event.data) as object) };
}

export function signedMessage(event: Event, portfolio: string, secret: string) {
  // Chat tools read <…> as a link or a mention of everyone, and a name in the text must stay a name.
  const text = `[${portfolio}] ${event.text}`.replace(/[&<>]/g, (mark) => ENTITIES[mark]!);
  const body = JSON.stringify({
    id: event.id,
    type: event.type,
    timestamp: event.at,
    data: dataOf(event, portfolio),
    text,
  });
  // The receiver holds this against its own clock, so it is the machine's time and not the context's.
  const sentAt = String(Math.floor(Date.now() / 1000));
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
  const signature = createHmac('sha256', key).update(`${event.id}.${sentAt}.${body}`).digest('base64');
  const headers = {
    'content-type': 'application/json',
    'webhook-id': event.id,
    'webhook-timestamp': sentAt,
    'webhook-signature': `v1,${signature}`,
  };
  return { body, headers };
}
