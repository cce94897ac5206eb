import type { z } from 'zod';
import { keySchema, strictObject } from '../../core/validation.js';
import { cost, quantity, type PerPeriod } from './fields.js';

export function interruptibleLoadSchema<Field extends z.ZodType>(perPeriod: PerPeriod<Field>) {
  return strictObject({
    key: keySchema,
    maxInterruptionMw: perPeriod(quantity),
    compensation: cost,
    maxDailyEnergyMwh: quantity.optional(),
    interruptedTodayMwh: quantity.optional(),
  });
}
