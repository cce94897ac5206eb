import { z } from 'zod';
import { authorize, isPermitted, type Context } from '../access/index.js';
import { inWriteTransaction, recordEvent } from '../audit/index.js';
import { userError } from '../core/errors.js';
import { readPage, type PageRequest } from '../core/pages.js';
import { DAY_MS } from '../core/time.js';
import { keySchema, parseInput, strictObject, textSchema } from '../core/validation.js';
import { isId, type Webhook } from '../platform/database.js';
import { allowedUrl } from '../platform/outbound/guard.js';
import { findPortfolio } from '../portfolios/index.js';
import { newSecret } from './message.js';
import { EVENT_TYPE_NAMES, eventTypesSchema } from './types.js';

const MAX_WEBHOOKS = 50;
/** Twice as long as a delivery is tried. */
export const UNDELIVERED_DAYS = 7;

const urlSchema = textSchema(2000);
const createSchema = strictObject({
  portfolio: keySchema,
  url: urlSchema,
  events: eventTypesSchema.default(EVENT_TYPE_NAMES),
});
const updateSchema = strictObject({
  webhookId: z.string(),
  url: urlSchema.optional(),
  events: eventTypesSchema.optional(),
  enabled: z.boolean().optional(),
});

/** A chat tool's address is its own password, so the query and any part of the path that could be one are left out. */
export function displayUrl(address: string): string {
  const { origin, pathname, search } = new URL(address);
  const path = pathname.split('/').map((part) => (/^[a-z_-]{0,15}\d?$/.test(part) ? part : '…'));
  return `${origin}${path.join('/')}${search && '?…'}`;
}

export function recordWebhookChange(context: Context, webhook: Webhook, verb: string, more: object = {}) {
  const { host } = new URL(webhook.url);
  return recordEvent(context, {
    action: `webhook.${verb}`,
    portfolioId: webhook.portfolioId,
    subjectType: 'Webhook',
    subjectId: webhook.id,
    summary: `The webhook to ${host} was ${verb}.`,
    details: { host, events: webhook.events, enabled: webhook.enabled, ...more },
  });
}

async function findWebhook(context: Context, id: string): Promise<Webhook> {
  const webhook = isId(id) ? await context.db.webhook.findUnique({ where: { id } }) : null;
  if (!webhook || !isPermitted(context, 'read', webhook.portfolioId)) {
    throw userError('NOT_FOUND', 'There is no webhook with this id.', 'webhookId');
  }
  authorize(context, 'administer', webhook.portfolioId);
  return webhook;
}

export async function listWebhooks(context: Context, portfolio: string, onlyId?: string | null): Promise<Webhook[]> {
  const { id } = await findPortfolio(context, portfolio, 'administer');
  const webhooks = await context.db.webhook.findMany({ where: { portfolioId: id }, orderBy: { id: 'asc' } });
  return webhooks.filter((webhook) => onlyId == null || webhook.id === onlyId);
}

export function createWebhook(context: Context, input: unknown): Promise<Webhook> {
  const { portfolio, url, events } = parseInput(createSchema, input);
  return inWriteTransaction(context, async (context) => {
    const { id: portfolioId } = await findPortfolio(context, portfolio, 'administer');
    if ((await context.db.webhook.count({ where: { portfolioId } })) >= MAX_WEBHOOKS) {
      throw userError('LIMIT_EXCEEDED', `The limit is ${MAX_WEBHOOKS} webhooks for one portfolio; delete one first.`);
    }
    const fields = { url: allowedUrl(url, 'url').href, events, secret: newSecret(), enabled: true };
    const webhook = await context.db.webhook.create({ data: { portfolioId, ...fields, createdAt: context.now() } });
    await recordWebhookChange(context, webhook, 'created');
    return webhook;
  });
}

export function updateWebhook(context: Context, input: unknown): Promise<Webhook> {
  const { webhookId, url, ...fields } = parseInput(updateSchema, input);
  return inWriteTransaction(context, async (context) => {
    const { id } = await findWebhook(context, webhookId);
    const data = { ...fields, url: url === undefined ? undefined : allowedUrl(url, 'url').href };
    const webhook = await context.db.webhook.update({ where: { id }, data });
    await recordWebhookChange(context, webhook, 'updated');
    return webhook;
  });
}

/** Its deliveries go with it; the events stay. */
export function deleteWebhook(context: Context, webhookId: string): Promise<Webhook> {
  return inWriteTransaction(context, async (context) => {
    const webhook = await findWebhook(context, webhookId);
    await context.db.webhook.delete({ where: { id: webhook.id } });
    await recordWebhookChange(context, webhook, 'deleted');
    return webhook;
  });
}

/** Queues any event of the portfolio for the webhook now, under the id that it always had. */
export function resendEvent(context: Context, input: { webhookId: string; eventId: string }): Promise<Webhook> {
  return inWriteTransaction(context, async (context) => {
    const { db } = context;
    const webhook = await findWebhook(context, input.webhookId);
    const where = { id: input.eventId, portfolioId: webhook.portfolioId };
    const event = isId(input.eventId) ? await db.event.findFirst({ where }) : null;
    if (!event) throw userError('NOT_FOUND', "The webhook's portfolio has no event with this id.", 'eventId');
    if (!webhook.enabled) throw userError('INVALID_STATE', 'The webhook is paused; resume it first.', 'webhookId');
    const name = { webhookId: webhook.id, eventNumber: event.number };
    const queued = { failures: 0, nextAttemptAt: context.now(), deliveredAt: null };
    await db.webhookDelivery.upsert({
      where: { webhookId_eventNumber: name },
      create: { ...name, ...queued },
      update: queued,
    });
    await recordWebhookChange(context, webhook, 'resent', { eventId: event.id });
    return webhook;
  });
}

/** Newest first. The caller has been allowed the webhook itself. */
export function listDeliveries({ db }: Context, webhookId: string, page: PageRequest) {
  const order = { by: 'number', positionOf: (delivery: { eventNumber: number }) => delivery.eventNumber } as const;
  return readPage(page, order, (take, after) =>
    db.webhookDelivery.findMany({
      where: { webhookId, eventNumber: { lt: after === undefined ? undefined : Number(after) } },
      include: { event: true, attempts: { orderBy: { id: 'asc' } } },
      orderBy: { eventNumber: 'desc' },
      take,
    }),
  );
}

/** The webhooks of these portfolios that owe recent events whose delivery has failed. Checks no role. */
export function readFailingWebhooks({ db, now }: Context, portfolioIds: string[]) {
  const since = new Date(now().getTime() - UNDELIVERED_DAYS * DAY_MS);
  return db.$queryRaw<{ id: string; portfolioId: string; enabled: boolean; undeliveredCount: number }[]>`
    SELECT hook."id", hook."portfolioId", hook."enabled", count(*)::int AS "undeliveredCount"
    FROM "Webhook" hook
    JOIN "WebhookDelivery" delivery ON delivery."webhookId" = hook."id" AND delivery."deliveredAt" IS NULL
    JOIN "Event" event ON event."number" = delivery."eventNumber"
    WHERE hook."portfolioId" = ANY(${portfolioIds}::uuid[])
      AND (delivery."nextAttemptAt" IS NOT NULL OR event."at" >= ${since})
    GROUP BY hook."id" HAVING max(delivery."failures") > 0 ORDER BY hook."id"`;
}
