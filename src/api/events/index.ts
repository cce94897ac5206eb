import { EventResolver } from './events.js';
import { FailingWebhooksResolver } from './failing-webhooks.js';
import { WebhookDeliveryResolver, WebhookResolver } from './webhooks.js';

export const resolvers = [EventResolver, WebhookResolver, WebhookDeliveryResolver, FailingWebhooksResolver] as const;
