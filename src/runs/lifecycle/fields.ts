import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { MINUTE_MS } from '../../core/time.js';
import { textSchema } from '../../core/validation.js';

/** Fixed, so that the same request on the same data gives the same result. */
export const DEFAULT_SEED = 1;

const CLOCK_TOLERANCE_MS = MINUTE_MS;
const YEAR_RULE = 'must lie in the years 1970 to 2999';

export const daySchema = z.iso
  .date('must be a day such as 2024-10-27')
  .refine((day) => day >= '1970' && day < '3000', YEAR_RULE);

export const timeSchema = z.date().min(new Date('1970-01-01'), YEAR_RULE).max(new Date('2999-12-31'), YEAR_RULE);

/** The input fields that runs of every kind share. */
export const runFields = {
  seed: z.int32().min(0, 'must not be negative').default(DEFAULT_SEED),
  label: textSchema(200).min(1, 'must not be empty').optional(),
  idempotencyKey: textSchema(200).min(1, 'must not be empty').optional(),
  asOf: timeSchema.optional(),
};

/** A run's data cut-off: the one given, or else `usual`, but never a time that has not come. */
export function resolveAsOf(context: Context, given: Date | undefined, usual?: Date): Date {
  const now = context.now();
  if (!given) return usual && usual < now ? usual : now;
  if (given.getTime() > now.getTime() + CLOCK_TOLERANCE_MS) {
    const message = `asOf: ${given.toISOString()} is in the future; give an earlier time or leave it out.`;
    throw userError('INVALID_INPUT', message, 'asOf');
  }
  return given;
}
