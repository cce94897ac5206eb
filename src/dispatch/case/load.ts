import type { z } from 'zod';
import { keySchema, strictObject } from '../../core/validation.js';
import { quantity, type PerPeriod } from './fields.js';

export function loadSchema<Field extends z.ZodType>(perPeriod: PerPeriod<Field>) {
  return strictObject({
    key: keySchema,
    demandMw: perPeriod(quantity),
    upwardReserveMw: perPeriod(quantity).optional(),
  });
}
