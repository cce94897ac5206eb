import { clamp } from '../../core/numbers.js';
import type { PerPeriodValue } from '../fields/rules.js';

/** The one or two points that make up a curve's volume at a price, each with its share. */
export function pointsAt(pricePoints: readonly number[], price: number): { point: number; share: number }[] {
  const within = clamp(price, pricePoints[0]!, pricePoints.at(-1)!);
  const point = pricePoints.findIndex((other) => other >= within);
  if (pricePoints[point] === within) return [{ point, share: 1 }];
  const share = (within - pricePoints[point - 1]!) / (pricePoints[point]! - pricePoints[point - 1]!);
  return [
    { point: point - 1, share: 1 - share },
    { point, share },
  ];
}

/** The MW bought in each period at its clearing price: straight between points, and level beyond them. */
export function clearBids(
  pricePoints: readonly number[],
  bids: readonly (readonly number[])[],
  prices: PerPeriodValue,
): number[] {
  return bids.map((curveMw, t) => {
    const [first, second] = pointsAt(pricePoints, typeof prices === 'number' ? prices : prices[t]!);
    const firstMw = curveMw[first!.point]!;
    return firstMw + (second ? second.share * (curveMw[second.point]! - firstMw) : 0);
  });
}

/** A whole number of steps, without the dust that the product leaves: 3 × 0.1 is 0.3. */
export function inSteps(count: number, step: number): number {
  return Number((count * step).toPrecision(14)) + 0;
}
