import { z } from 'zod';

/** Every type of event, with its meaning. Types are never renamed or removed. */
export const EVENT_TYPES = {
  'run.succeeded': 'A run ended with a result.',
  'run.failed': 'A run ended with an error.',
  'plan.published': 'A plan was put in force.',
  'plan.inputs-changed':
    'A value that a published plan was made from has been revised, or an award of reserve came after it.',
  'bid.prepared': 'The curves of a bid are ready, and its gate is still open.',
  'bid.missed': 'A routine has no bid for a day whose gate is closing or has closed.',
  'clearing.recorded': "The outcome of a day's auction was recorded or corrected.",
  'clearing.missed': "A routine gave up waiting for the prices of a day's auction.",
  'routine.missed': 'A routine gave up on a day.',
  'feed.failed': 'A feed began to fail.',
  'model.degraded': 'A forecast model has begun to lose to its baseline.',
  'series.stale': 'A series fell further behind than it may.',
} as const;

export type EventType = keyof typeof EVENT_TYPES;

export const EVENT_TYPE_NAMES = Object.keys(EVENT_TYPES) as EventType[];

export const eventTypesSchema = z
  .array(z.enum(EVENT_TYPE_NAMES, `must be one of ${EVENT_TYPE_NAMES.join(', ')}`))
  .min(1, 'must name at least one type of event')
  .transform((types) => [...new Set(types)]);
