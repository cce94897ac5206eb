export { emitEvent, emitEvents, type NewEvent } from './emit.js';
export { EVENT_TYPE_NAMES, EVENT_TYPES, type EventType } from './types.js';
