import { clamp } from '../../../core/numbers.js';
import { Curve } from './curve.js';

/** An output that may change only so much from one period to the next. */
export interface RampedProblem {
  /** The largest rise and fall into period `t`; Infinity where it is not tied to the period before. */
  riseMw(t: number): number;
  fallMw(t: number): number;
  /** Writes the period's cost, over the outputs that its own limits allow. */
  writeCost(curve: Curve, t: number): void;
}

/** Draws from a store whose running total is bounded. */
export interface StockProblem {
  writeCost(curve: Curve, t: number): void;
  /** Clips the cost of the total drawn by the end of period `t` to its bounds, and adds what else depends on it. */
  restrictTotal(curve: Curve, t: number): void;
}

/** Exact dynamic programming over one asset's convex costs. Among equal paths it keeps nearest to the one given. */
export class PathFinder {
  private readonly totals: Curve[];
  private readonly stages: Curve[];
  private readonly best: Float64Array;
  private readonly step = new Curve();
  private readonly nothing = new Curve().push(0, 0);

  constructor(periods: number) {
    this.totals = Array.from({ length: periods }, () => new Curve());
    this.stages = Array.from({ length: periods }, () => new Curve());
    this.best = new Float64Array(periods);
  }

  /** Replaces `path` by the cheapest one. */
  ramped(problem: RampedProblem, path: Float64Array): void {
    const { best, step } = this;
    for (let t = 0; t < path.length; t++) {
      const cost = this.totals[t & 1]!;
      problem.writeCost(cost, t);
      if (t > 0) {
        const before = this.totals[(t - 1) & 1]!;
        const fallMw = Math.min(problem.fallMw(t), Math.max(0, before.highest - cost.lowest));
        const riseMw = Math.min(problem.riseMw(t), Math.max(0, cost.highest - before.lowest));
        before.setShared(before, step.setLine(-fallMw, riseMw, 0, 0));
        cost.clip(before.lowest, before.highest).add(before);
      }
      best[t] = cost.cheapest(path[t]!);
    }
    let t = path.length - 1;
    for (path[t] = best[t]!; t > 0; t--) {
      path[t - 1] = clamp(best[t - 1]!, path[t]! - problem.riseMw(t), path[t]! + problem.fallMw(t));
    }
  }

  /** Replaces `draws` from period `from` up to `to` by the cheapest ones, starting from a total of 0. */
  stock(problem: StockProblem, draws: Float64Array, from: number, to: number): void {
    const totalBefore = (t: number) => (t === from ? this.nothing : this.totals[t - 1]!);
    let total = 0;
    for (let t = from; t < to; t++) {
      problem.writeCost(this.stages[t]!, t);
      problem.restrictTotal(this.totals[t]!.setShared(totalBefore(t), this.stages[t]!), t);
      total += draws[t]!;
    }
    total = this.totals[to - 1]!.cheapest(total);
    for (let t = to - 1; t >= from; t--) {
      const stage = this.stages[t]!;
      const before = totalBefore(t);
      // The split is cheapest where both parts have the same marginal cost; rounding may blur that a little.
      const price = this.step.setShared(before, stage).priceAt(total, false);
      const blur = 1e-12 * (1 + Math.abs(price));
      const ofStage = clamp(draws[t]!, stage.amountAt(price - blur, false), stage.amountAt(price + blur, true));
      const rest = clamp(total - ofStage, before.amountAt(price - blur, false), before.amountAt(price + blur, true));
      draws[t] = total - rest;
      total = rest;
    }
  }
}
