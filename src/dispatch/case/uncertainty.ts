import { z } from 'zod';
import { keySchema, strictObject } from '../../core/validation.js';
import { numberOrArray, price, quantity, share, signedQuantity } from '../fields/rules.js';

const valuesByKey = (rule: z.ZodNumber) => z.record(keySchema, numberOrArray(rule)).default({});

/** One way the day may go. A plant, load or price that it leaves out keeps the case's own numbers. */
export const trajectorySchema = strictObject({
  probability: share.gt(0, 'must be above 0'),
  availableMw: valuesByKey(quantity),
  demandMw: valuesByKey(signedQuantity),
  buyPrice: numberOrArray(price).optional(),
  sellPrice: numberOrArray(price).optional(),
});

/** The most that Nord Pool takes. */
export const MAX_PRICE_POINTS = 200;
export const volumeStepSchema = quantity.min(1e-6, 'must be at least 0.000001');

/** Asks for a bid curve in each period, in place of one position. */
export const biddingSchema = strictObject({
  pricePoints: z
    .array(price)
    .min(1, 'needs at least one price')
    .max(MAX_PRICE_POINTS, `may have at most ${MAX_PRICE_POINTS} prices`)
    .superRefine((prices, context) => {
      const index = prices.findIndex((next, k) => k > 0 && next <= prices[k - 1]!);
      if (index > 0) context.addIssue({ code: 'custom', path: [index], message: 'must be above the price before it' });
    }),
  volumeStepMw: volumeStepSchema.optional(),
  /** Rounding apart, no point goes beyond what the plant does in some trajectory, or would do at some price point. */
  deliverableOnly: z.boolean().optional(),
  /** Takes stated imbalance prices at their word, even where they are better than the auction's. */
  betOnImbalance: z.boolean().optional(),
});

export const riskSchema = strictObject({
  cvarWeight: share.default(0),
  cvarLevel: share.lt(1, 'must be below 1, such as 0.9').default(0.9),
});
