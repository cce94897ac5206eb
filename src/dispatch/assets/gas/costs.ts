import { clamp, total } from '../../../core/numbers.js';
import type { CaseGasUnit } from './fields.js';
import type { ResolvedCommitment, ResolvedGasUnit } from './physics.js';

/** Above `mw`, each MWh costs `extraCost` more than below it. */
export interface Kink {
  mw: number;
  extraCost: number;
}

/**
 * A cost curve as its first straight piece and the kinks that follow. Points that rounding has left above the line between
 * their neighbours are dropped, so that the curve is convex and nowhere dearer than as stated.
 */
export function splitCurve(curve: CaseGasUnit['costCurve'] = []): { atZero: number; slope: number; kinks: Kink[] } {
  const hull: typeof curve = [];
  const slopeFrom = (k: number, to = hull[k + 1]!) => (to.costPerHour - hull[k]!.costPerHour) / (to.mw - hull[k]!.mw);
  for (const point of curve) {
    while (hull.length > 1 && slopeFrom(hull.length - 1, point) <= slopeFrom(hull.length - 2)) hull.pop();
    hull.push(point);
  }
  const slope = hull.length > 1 ? slopeFrom(0) : 0;
  return {
    atZero: hull[0] ? hull[0].costPerHour - slope * hull[0].mw : 0,
    slope,
    kinks: hull.slice(1, -1).map(({ mw }, k) => ({ mw, extraCost: slopeFrom(k + 1) - slopeFrom(k) })),
  };
}

/** Per hour while on, without the ripple of valve points. */
export function runningCost(unit: ResolvedGasUnit, t: number, mw: number): number {
  let cost = (unit.quadraticCost * mw + unit.linearCost[t]!) * mw + unit.noLoadCost;
  for (const kink of unit.kinks) if (mw > kink.mw) cost += kink.extraCost * (mw - kink.mw);
  return cost;
}

/** Of the next MWh above an output. */
export function marginalCost(unit: ResolvedGasUnit, t: number, mw: number): number {
  let cost = unit.linearCost[t]! + 2 * unit.quadraticCost * mw;
  for (const kink of unit.kinks) if (mw >= kink.mw) cost += kink.extraCost;
  return cost;
}

/** No marginal cost of the unit is further from zero. */
export function steepestCost({ linearCost, quadraticCost, maxMw, kinks }: ResolvedGasUnit): number {
  const linear = linearCost.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
  return linear + 2 * quadraticCost * maxMw + total(kinks.map((kink) => kink.extraCost));
}

/** Per MWh at full load. */
export function averageCost(unit: ResolvedGasUnit): number {
  const { linearCost, maxMw } = unit;
  return total(linearCost) / linearCost.length - linearCost[0]! + runningCost(unit, 0, maxMw) / (maxMw || 1);
}

/** What running for an hour of period `t` earns at a price: at the given output, or else at the best, ramps aside. */
export function runningProfit(unit: ResolvedGasUnit, t: number, price: number, givenMw?: number): number {
  let mw = unit.minMw;
  for (const endMw of givenMw === undefined ? [...unit.kinks.map((kink) => kink.mw), unit.maxMw] : []) {
    const margin = price - marginalCost(unit, t, mw);
    if (margin > 0) mw = clamp(mw + margin / (2 * unit.quadraticCost), mw, endMw);
  }
  return price * (givenMw ?? mw) - runningCost(unit, t, givenMw ?? mw);
}

/** Of a start in period `t`. `stoppedAt` is the first period off, or −1 for a unit that has been off from the outset. */
export function startCost({ startupCost, colderStarts }: ResolvedCommitment, t: number, stoppedAt: number): number {
  let cost = startupCost;
  for (const { afterPeriods, firstFromPeriod, extraCost } of colderStarts) {
    if (t >= (stoppedAt < 0 ? firstFromPeriod : stoppedAt + afterPeriods)) cost += extraCost;
  }
  return cost;
}

/** Of the start in period `t` of a pattern. */
export function startCostIn(unit: ResolvedGasUnit, on: Uint8Array, t: number): number {
  if (!unit.commitment) return 0;
  const stoppedAt = t === 0 ? 0 : on.lastIndexOf(1, t - 1) + 1;
  return startCost(unit.commitment, t, stoppedAt === 0 && !unit.initiallyOn ? -1 : stoppedAt);
}
