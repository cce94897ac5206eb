import { quantileSorted } from 'simple-statistics';
import { z } from 'zod';
import { strictObject } from '../../core/validation.js';
import type { CaseFile } from '../case/case-file.js';
import { biddingSchema, MAX_PRICE_POINTS, volumeStepSchema } from '../case/uncertainty.js';
import { perPeriodArray } from '../parts/horizon.js';
import { inSteps } from './clearing.js';

/** How far the outer points lie beyond the expected prices, in widths of their range. */
const OUTER_REACH = [0.25, 1];
/** Those on both sides, and one at 0. */
const OUTER_POINTS = 2 * OUTER_REACH.length + 1;

/** What a desk says about its bids. The steps are those of EPEX SPOT. */
export const biddingOptionsSchema = strictObject({
  pricePoints: biddingSchema.shape.pricePoints.optional(),
  pointCount: z
    .int()
    .min(2)
    .max(MAX_PRICE_POINTS - OUTER_POINTS)
    .default(12),
  priceStep: z.number().min(1e-6).max(1e6).default(0.1),
  /** 0 leaves the volumes unrounded. */
  volumeStepMw: z
    .number()
    .refine(
      (mw) => mw === 0 || volumeStepSchema.safeParse(mw).success,
      'must be at least 0.000001, or 0 for no rounding',
    )
    .default(0.1),
  betOnImbalance: z.boolean().optional(),
}).superRefine(({ pricePoints = [], priceStep }, context) => {
  const index = pricePoints.findIndex((price) => Math.abs(price / priceStep - Math.round(price / priceStep)) > 1e-6);
  const message = `is not a whole number of price steps of ${priceStep}; round it, or change priceStep`;
  if (index >= 0) context.addIssue({ code: 'custom', path: ['pricePoints', index], message });
});
export type BiddingOptions = z.output<typeof biddingOptionsSchema>;

/**
 * Points on the price step: `pointCount` that share the expected prices equally among them, and a few beyond, where a
 * plant stops selling at a loss or starts its dearest units.
 */
export function choosePricePoints(
  prices: readonly number[],
  { pointCount, priceStep }: Pick<BiddingOptions, 'pointCount' | 'priceStep'>,
): number[] {
  const rising = prices.toSorted((a, b) => a - b);
  const [lowest, highest] = [rising[0]!, rising.at(-1)!];
  const width = highest - lowest || Math.abs(highest);
  const points = [
    ...Array.from({ length: pointCount }, (_, k) => quantileSorted(rising, k / (pointCount - 1))),
    ...OUTER_REACH.flatMap((reach) => [lowest - reach * width, highest + reach * width]),
    0,
  ];
  return [...new Set(points.map((price) => inSteps(Math.round(price / priceStep), priceStep)))].sort((a, b) => a - b);
}

/** A case with trajectories, made to bid: at the given price points, or at points chosen from its trajectories. */
export function withBidding(caseFile: CaseFile, options: BiddingOptions): CaseFile {
  const { grid, periods, trajectories = [] } = caseFile;
  const prices = trajectories.flatMap(({ sellPrice }) => [...perPeriodArray(sellPrice ?? grid!.sellPrice, periods)]);
  const { pricePoints = choosePricePoints(prices, options), volumeStepMw, betOnImbalance } = options;
  const stance = betOnImbalance ? { betOnImbalance } : { deliverableOnly: true };
  return { ...caseFile, bidding: { pricePoints, ...(volumeStepMw > 0 && { volumeStepMw }), ...stance } };
}
