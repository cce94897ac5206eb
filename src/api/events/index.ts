import { EventResolver } from './events.js';
import { WebhookDeliveryResolver, WebhookResolver } from './webhooks.js';

export const resolvers = [EventResolver, WebhookResolver, WebhookDeliveryResolver] as const;
