import { clamp } from '../../../core/numbers.js';
import type { FeederBidder } from '../decoder/feeder-bidder.js';
import { Curve } from './curve.js';
import type { Market } from './market.js';
import type { PathFinder, RampedProblem } from './paths.js';
import type { Planner } from './planner.js';

export class FeederPlanner implements Planner, RampedProblem {
  readonly targetMw: Float64Array;
  private readonly plantCosts = new Curve();

  constructor(
    private readonly bidder: FeederBidder,
    private readonly market: Market,
    private readonly paths: PathFinder,
  ) {
    this.targetMw = bidder.targetMw;
  }

  replan(): void {
    this.paths.ramped(this, this.targetMw);
  }

  riseMw(): number {
    return this.bidder.riseMw;
  }

  fallMw(t: number): number {
    return this.bidder.fallMw[t]!;
  }

  writeCost(curve: Curve, t: number): void {
    const { bidder, plantCosts } = this;
    const previousMw = t === 0 ? bidder.initialMw : undefined;
    const highMw = Math.min(bidder.ceilingMw[t]!, (previousMw ?? Infinity) + bidder.riseMw);
    const lowMw = clamp((previousMw ?? 0) - bidder.fallMw[t]!, 0, highMw);
    plantCosts.clear();
    let cheaperMw = 0;
    for (const { source, price } of bidder.plants) {
      plantCosts.push(cheaperMw, price);
      cheaperMw += source.availableMw[t]! * bidder.share;
      plantCosts.push(cheaperMw, price);
    }
    this.market.costOfSupply(curve, t, this.targetMw[t]!, lowMw, highMw).add(plantCosts);
  }
}
