export { deliverWebhooks } from './deliver.js';
export { emitEvent, emitEvents, type NewEvent } from './emit.js';
export { dataOf } from './message.js';
export { cursorOf, followEvents, listEvents } from './read.js';
export { EVENT_TYPE_NAMES, EVENT_TYPES, type EventType } from './types.js';
export {
  createWebhook,
  deleteWebhook,
  displayUrl,
  listDeliveries,
  listWebhooks,
  readFailingWebhooks,
  resendEvent,
  UNDELIVERED_DAYS,
  updateWebhook,
} from './webhooks.js';
