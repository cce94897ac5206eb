import { z } from 'zod';
import { keySchema, strictObject } from '../../core/validation.js';
import { numberOrArray, quantity, share, signedQuantity } from '../fields/rules.js';

const valuesByKey = (rule: z.ZodNumber) => z.record(keySchema, numberOrArray(rule)).default({});

/** One way the day may go. A plant or load that it leaves out keeps the case's own numbers. */
export const trajectorySchema = strictObject({
  probability: share.gt(0, 'must be above 0'),
  availableMw: valuesByKey(quantity),
  demandMw: valuesByKey(signedQuantity),
});

export const riskSchema = strictObject({
  cvarWeight: share.default(0),
  cvarLevel: share.lt(1, 'must be below 1, such as 0.9').default(0.9),
});
