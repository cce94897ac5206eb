import { z } from 'zod';
import { keySchema, strictObject } from '../../core/validation.js';
import { cost, outages, price, quantity, reject, type PerPeriod } from './fields.js';

export const commitmentSchema = strictObject({
  initiallyOn: z.boolean(),
  hoursInState: quantity.optional(),
  startupCost: cost.default(0),
  minUpHours: quantity.default(0),
  minDownHours: quantity.default(0),
});

export const valvePointSchema = strictObject({ amplitude: cost, frequency: quantity });

const fixedFields = {
  key: keySchema,
  minMw: quantity,
  maxMw: quantity,
  rampUpMwPerHour: quantity.optional(),
  rampDownMwPerHour: quantity.optional(),
  initialMw: quantity.optional(),
  quadraticCost: cost.default(0),
  linearCost: price.default(0),
  noLoadCost: price.default(0),
  commitment: commitmentSchema.optional(),
  valvePoint: valvePointSchema.optional(),
  heatRate: quantity.optional(),
  emissionsTonnesPerMwh: quantity.optional(),
  outages,
};

type AnyGasUnit = z.output<z.ZodObject<typeof fixedFields>> & { fuelPrice?: unknown; carbonPrice?: unknown };

function checkGasUnit(unit: AnyGasUnit, context: z.RefinementCtx): void {
  const { minMw, maxMw, initialMw = 0 } = unit;
  if (minMw > maxMw) reject(context, 'minMw', `${minMw} is above maxMw ${maxMw}`);
  if (initialMw > maxMw) reject(context, 'initialMw', `${initialMw} is above maxMw ${maxMw}`);
  if (initialMw > 0 && unit.commitment?.initiallyOn === false) {
    reject(context, 'initialMw', 'must be 0 or left out, because commitment.initiallyOn is false');
  }
  if (unit.fuelPrice !== undefined && unit.heatRate === undefined) {
    reject(context, 'heatRate', 'is required with fuelPrice (MWh of fuel per MWh of power)');
  }
  if (unit.heatRate !== undefined && unit.fuelPrice === undefined) {
    reject(context, 'fuelPrice', 'is required with heatRate (currency per MWh of fuel)');
  }
  if (unit.carbonPrice !== undefined && unit.emissionsTonnesPerMwh === undefined) {
    reject(context, 'emissionsTonnesPerMwh', 'is required with carbonPrice');
  }
}

export function gasUnitSchema<Field extends z.ZodType>(perPeriod: PerPeriod<Field>) {
  return strictObject({
    ...fixedFields,
    fuelPrice: perPeriod(price).optional(),
    carbonPrice: perPeriod(price).optional(),
  }).superRefine(checkGasUnit);
}
