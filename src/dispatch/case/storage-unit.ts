import { z } from 'zod';
import { keySchema, strictObject } from '../../core/validation.js';
import { cost, outages, quantity, reject, share } from './fields.js';

const EFFICIENCY_RULE = 'must be above 0 and at most 1, such as 0.95';
const efficiency = z.number().gt(0, EFFICIENCY_RULE).max(1, EFFICIENCY_RULE);

/** No field of a storage unit changes from period to period, so this factory takes no argument. */
export function storageUnitSchema() {
  return strictObject({
    key: keySchema,
    capacityMwh: quantity.gt(0, 'must be above 0; to do without the unit, remove it'),
    maxChargeMw: quantity,
    maxDischargeMw: quantity,
    chargeEfficiency: efficiency,
    dischargeEfficiency: efficiency,
    initialSoc: share,
    minSoc: share.default(0),
    maxSoc: share.default(1),
    finalSoc: share.optional(),
    chargeCost: cost.default(0),
    dischargeCost: cost.default(0),
    outages,
  }).superRefine(({ minSoc, maxSoc, finalSoc = 0 }, context) => {
    if (minSoc > maxSoc) reject(context, 'minSoc', `${minSoc} is above maxSoc ${maxSoc}`);
    if (finalSoc > maxSoc) reject(context, 'finalSoc', `${finalSoc} is above maxSoc ${maxSoc}`);
  });
}
