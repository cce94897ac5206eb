import { z } from 'zod';
import { keySchema, strictObject } from '../../core/validation.js';
import { outages, quantity, type PerPeriod } from './fields.js';

export function hvdcLinkSchema<Field extends z.ZodType>(perPeriod: PerPeriod<Field>) {
  return strictObject({
    key: keySchema,
    capacityMw: perPeriod(quantity),
    lossFraction: z.number().min(0, 'must not be negative').lt(1, 'must be a share below 1, such as 0.025').default(0),
    rampUpMwPerHour: quantity.optional(),
    rampDownMwPerHour: quantity.optional(),
    initialMw: quantity.optional(),
    outages,
  });
}
