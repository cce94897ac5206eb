import type { ResolvedCase } from '../../plant/resolved.js';
import type { InterruptionBidder } from '../decoder/interruption-bidder.js';
import type { Curve } from './curve.js';
import type { Market } from './market.js';
import type { PathFinder, StockProblem } from './paths.js';
import type { Planner } from './planner.js';

/** Spends each day's allowance of interruption where it saves most. */
export class InterruptionPlanner implements Planner, StockProblem {
  readonly targetMw: Float64Array;

  constructor(
    private readonly bidder: InterruptionBidder,
    private readonly plant: ResolvedCase,
    private readonly market: Market,
    private readonly paths: PathFinder,
  ) {
    this.targetMw = bidder.targetMw;
  }

  replan(): void {
    const { dayOfPeriod, periods } = this.plant;
    for (let from = 0, to = 1; to <= periods; to++) {
      if (dayOfPeriod[to] === dayOfPeriod[from]) continue;
      this.paths.stock(this, this.targetMw, from, to);
      from = to;
    }
  }

  writeCost(curve: Curve, t: number): void {
    const { maxInterruptionMw, compensation } = this.bidder.load;
    this.market.costOfSupply(curve, t, this.targetMw[t]!, 0, Math.min(maxInterruptionMw[t]!, this.plant.demandMw[t]!));
    for (let i = 0; i < curve.count; i++) curve.prices[i]! += compensation;
  }

  restrictTotal(curve: Curve, t: number): void {
    curve.clip(0, this.bidder.load.dailyLimitMwh![this.plant.dayOfPeriod[t]!]! / this.plant.stepHours);
  }
}
