import type { z } from 'zod';
import { keySchema, strictObject } from '../../core/validation.js';
import { cost, outages, price, quantity, reject, type PerPeriod } from './fields.js';

/** Checks a constant or an array; a series is checked once it has been frozen into a case. */
export function checkAvailability(
  availableMw: unknown,
  capacityMw: number,
  path: PropertyKey[],
  context: z.RefinementCtx,
): void {
  const values: unknown[] = [availableMw].flat();
  const index = values.findIndex((value) => typeof value === 'number' && value > capacityMw * (1 + 1e-12));
  if (index < 0) return;
  const message = `${String(values[index])} is above capacityMw ${capacityMw}`;
  reject(context, Array.isArray(availableMw) ? [...path, index] : path, message);
}

/** A wind farm or a PV plant. */
export function renewablePlantSchema<Field extends z.ZodType>(perPeriod: PerPeriod<Field>) {
  return strictObject({
    key: keySchema,
    capacityMw: quantity,
    availableMw: perPeriod(quantity),
    operatingCost: price.default(0),
    curtailmentPenalty: cost.default(0),
    hvdcLink: keySchema.optional(),
    outages,
  }).superRefine((plant, context) => {
    const { availableMw, capacityMw } = plant as { availableMw?: unknown; capacityMw: number };
    checkAvailability(availableMw, capacityMw, ['availableMw'], context);
  });
}
