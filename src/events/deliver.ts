// Deliveries are rows and not jobs: they follow the context's clock, and never wait behind a long run.
import { Counter } from 'prom-client';
import type { Context } from '../access/index.js';
import { inWriteTransaction } from '../audit/index.js';
import { UserError } from '../core/errors.js';
import { HOUR_MS, MINUTE_MS } from '../core/time.js';
import type { Event, Webhook } from '../platform/database.js';
import { logger } from '../platform/logger.js';
import { post, retryAfterMs } from '../platform/outbound/call.js';
import { workSideBySide } from '../platform/outbound/side-by-side.js';
import type { PeriodicTask } from '../platform/queue/jobs.js';
import { signedMessage } from './message.js';
import { recordWebhookChange } from './webhooks.js';

const TIMEOUT_MS = 15_000;
/** An attempt that has left no trace by then lost its worker, and is made again. */
const CLAIM_MS = TIMEOUT_MS + 5_000;
const RETRY_DELAYS_MS = [
  ...[5_000, 30_000],
  ...[2, 5, 30].map((minutes) => minutes * MINUTE_MS),
  ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR_MS),
];
const GONE = 410;

const attempts = new Counter({
  name: 'windlass_webhook_attempts_total',
  help: 'Attempts to deliver an event to a webhook.',
  labelNames: ['outcome'],
});

interface Attempt {
  httpStatus?: number;
  error?: string;
  waitMs?: number;
}

function describeRefusal(status: number): string {
  if (status === GONE) return 'The receiver answered 410 (gone), so the webhook is paused. Resume it or delete it.';
  if (status >= 300 && status < 400) return `The receiver redirects (${status}). Give the webhook its final address.`;
  return `The receiver answered ${status}, and only 200 to 299 count as delivered. See its log.`;
}

async function attempt(
  context: Context,
  webhook: Webhook & { portfolio: { key: string } },
  event: Event,
  signal: AbortSignal,
): Promise<Attempt> {
  try {
    const message = signedMessage(event, webhook.portfolio.key, webhook.secret);
    const reply = await post({ address: webhook.url, ...message, timeoutMs: TIMEOUT_MS, signal });
    if (reply.ok) return { httpStatus: reply.status };
    const waitMs = retryAfterMs(reply, context.now());
    return { httpStatus: reply.status, error: describeRefusal(reply.status), waitMs };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { error: error.message };
  }
}

function pauseGoneWebhook(context: Context, webhook: Webhook): Promise<void> {
  return inWriteTransaction(context, async (context) => {
    const where = { id: webhook.id, enabled: true };
    const { count } = await context.db.webhook.updateMany({ where, data: { enabled: false } });
    if (count > 0) await recordWebhookChange(context, { ...webhook, enabled: false }, 'paused');
  });
}

function dueAt(now: Date) {
  return { nextAttemptAt: { lte: now }, webhook: { enabled: true } };
}

async function deliverNext(context: Context, webhookId: string, signal: AbortSignal): Promise<void> {
  const { db } = context;
  const at = context.now();
  const delivery = await db.webhookDelivery.findFirst({
    where: { webhookId, ...dueAt(at) },
    include: { event: true, webhook: { include: { portfolio: true } } },
    orderBy: [{ nextAttemptAt: 'asc' }, { eventNumber: 'asc' }],
  });
  if (!delivery) return;
  const { event, webhook, eventNumber, failures, nextAttemptAt } = delivery;
  const unclaimed = { webhookId, eventNumber, nextAttemptAt };
  const claimed = { ...unclaimed, nextAttemptAt: new Date(at.getTime() + CLAIM_MS) };
  if ((await db.webhookDelivery.updateMany({ where: unclaimed, data: claimed })).count === 0) return;

  const {
    httpStatus,
    error,
    waitMs = 0,
  } = await attempt(context, webhook, event, signal).catch(async (fault) => {
    await db.webhookDelivery.updateMany({ where: claimed, data: unclaimed });
    throw fault;
  });
  const now = context.now();
  const delayMs = RETRY_DELAYS_MS[failures];
  const retryAt = delayMs === undefined ? null : new Date(now.getTime() + Math.max(delayMs, waitMs));
  const outcome = error === undefined ? 'delivered' : retryAt ? 'failed' : 'given_up';
  attempts.inc({ outcome });
  if (error) logger.warn({ webhook: webhookId, event: event.id, error, retryAt }, 'A webhook was not delivered');
  await db.$transaction(async (db) => {
    // The webhook may have been deleted meanwhile.
    const { count } = await db.webhookDelivery.updateMany({
      where: { webhookId, eventNumber },
      data: error ? { failures: failures + 1, nextAttemptAt: retryAt } : { nextAttemptAt: null, deliveredAt: now },
    });
    if (count > 0) await db.webhookAttempt.create({ data: { webhookId, eventNumber, at, httpStatus, error } });
  });
  if (httpStatus === GONE) await pauseGoneWebhook(context, webhook);
}

export const deliverWebhooks: PeriodicTask<Context> = {
  name: 'deliver-webhooks',
  everyMs: 500,
  run(context, signal) {
    const findDue = async () => {
      const due = await context.db.webhookDelivery.groupBy({ by: ['webhookId'], where: dueAt(context.now()) });
      return due.map(({ webhookId }) => webhookId);
    };
    return workSideBySide(findDue, (webhookId) => deliverNext(context, webhookId, signal), signal);
  },
};
