import type { GasBidder } from '../decoder/gas-bidder.js';
import { valveSpacingMw } from '../decoder/valve-points.js';
import { Curve } from './curve.js';
import type { Market } from './market.js';
import type { PathFinder, RampedProblem } from './paths.js';
import type { Planner } from './planner.js';

const ON_VALVE_POINT = 1e-9;

export class GasPlanner implements Planner, RampedProblem {
  readonly targetMw: Float64Array;
  private readonly term = new Curve();

  constructor(
    readonly bidder: GasBidder,
    private readonly market: Market,
    private readonly paths: PathFinder,
  ) {
    this.targetMw = bidder.targetMw;
  }

  countReserve(reserveMw: Float64Array, sign: number): void {
    const { targetMw, bidder } = this;
    for (let t = 0; t < targetMw.length; t++) reserveMw[t]! += sign * (bidder.reachMw(t, targetMw) - targetMw[t]!);
  }

  replan(): void {
    this.paths.ramped(this, this.targetMw);
  }

  riseMw(t: number): number {
    return this.runsInto(t) ? this.bidder.unit.rampUpMw : Infinity;
  }

  fallMw(t: number): number {
    return this.runsInto(t) ? this.bidder.unit.rampDownMw : Infinity;
  }

  writeCost(curve: Curve, t: number): void {
    this.writeSmoothCost(curve, t);
    if (this.bidder.unit.valvePoint) curve.add(this.valveCeiling(this.targetMw[t]!));
  }

  /** The period's cost without the valve-point term. */
  writeSmoothCost(curve: Curve, t: number): void {
    const { bidder, market, targetMw } = this;
    const { unit } = bidder;
    if (!bidder.on[t]) {
      curve.clear().push(0, 0);
      return;
    }
    const tied = t > 0 && this.runsInto(t);
    const highMw = Math.min(bidder.ceilingMw[t]!, tied ? Infinity : bidder.reachMw(t, targetMw));
    const lowMw = Math.min(highMw, tied ? unit.minMw : bidder.lowestMw(t, targetMw));
    const currentMw = targetMw[t]!;
    market.costOfSupply(curve, t, currentMw, lowMw, highMw);
    for (let i = 0; i < curve.count; i++) {
      curve.prices[i]! += unit.linearCost[t]! + 2 * unit.quadraticCost * curve.amounts[i]!;
    }
    market.addReserveCost(curve, t, currentMw, -1);
    if (bidder.on[t + 1] && unit.rampUpMw < unit.maxMw) {
      market.addReserveCost(curve, t + 1, currentMw, 1, unit.rampUpMw, unit.maxMw);
    }
  }

  private runsInto(t: number): boolean {
    return this.bidder.on[t] === 1 && this.bidder.wasOn(t);
  }

  /** A convex cost that is nowhere below the valve-point term and touches it at `mw`. */
  private valveCeiling(mw: number): Curve {
    const { unit } = this.bidder;
    const steepest = unit.valvePoint!.amplitude * unit.valvePoint!.frequency;
    const spacingMw = valveSpacingMw(unit);
    const position = (mw - unit.minMw) / spacingMw;
    const arch = Math.floor(position + ON_VALVE_POINT);
    const fromMw = unit.minMw + arch * spacingMw;
    const slope = steepest * Math.cos(Math.PI * (position - arch));
    const toMw = fromMw + spacingMw;
    return this.term.clear().push(fromMw, -steepest).push(fromMw, slope).push(toMw, slope).push(toMw, steepest);
  }
}
