import { z } from 'zod';
import { strictObject } from '../../core/validation.js';
import { searchSettingsSchema } from '../search/methods/settings.js';

/** Changes whenever the same case, settings and seed may give another result. */
export const DISPATCH_ENGINE_VERSION = '2';

export const DEFAULT_TIME_LIMIT_SECONDS = 60;
export const timeLimitSchema = z.number().gt(0, 'must be above 0').max(86_400, 'must be at most a day');
export const seedSchema = z
  .int()
  .min(-(2 ** 31))
  .max(2 ** 32 - 1);

/** Every setting is optional, and a method ignores those of the others. */
export const dispatchSettingsSchema = strictObject({
  ...searchSettingsSchema.shape,
  /** EXACT stops once it has proven a gap of at most this, in percent. */
  targetGapPercent: z.number().min(0).max(100).optional(),
});

export type DispatchSettings = z.output<typeof dispatchSettingsSchema>;
