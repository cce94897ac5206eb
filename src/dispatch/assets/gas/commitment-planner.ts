import { clamp, total } from '../../../core/numbers.js';
import { periodsToRampDown } from './commitment.js';
import type { ResolvedCommitment, ResolvedGasUnit } from './physics.js';

/** Per MWh at full load. */
export function averageCost({ linearCost, quadraticCost, noLoadCost, maxMw }: ResolvedGasUnit): number {
  return total(linearCost) / linearCost.length + quadraticCost * maxMw + noLoadCost / (maxMw || 1);
}

/** What running for an hour of period `t` earns at a price: at the given output, or else at the best, ramps aside. */
export function runningProfit(unit: ResolvedGasUnit, t: number, price: number, givenMw?: number): number {
  const margin = price - unit.linearCost[t]!;
  const wantedMw = unit.quadraticCost > 0 ? margin / (2 * unit.quadraticCost) : margin > 0 ? Infinity : 0;
  const mw = givenMw ?? clamp(wantedMw, unit.minMw, unit.maxMw);
  return (margin - unit.quadraticCost * mw) * mw - unit.noLoadCost;
}

/** Finds a unit's most rewarding on/off pattern among those that keep its minimum times, outages and carried-in state. */
export class CommitmentPlanner {
  /** The first period in which the unit may leave its initial state. */
  private readonly firstFree: number;
  private readonly nextOutage: Int32Array;
  private readonly rewardBefore: Float64Array;
  /** Indexed by 2 × period + state: the unit has been in that state long enough to leave it in that period. */
  private readonly best: Float64Array;
  private readonly cameFrom: Int32Array;

  constructor(
    private readonly unit: ResolvedGasUnit,
    readonly rules: ResolvedCommitment,
  ) {
    const periods = unit.out.length;
    this.nextOutage = new Int32Array(periods + 1).fill(periods);
    for (let t = periods - 1; t >= 0; t--) this.nextOutage[t] = unit.out[t] ? t : this.nextOutage[t + 1]!;
    this.firstFree = Math.min(periods, Math.max(rules.heldPeriods, unit.initiallyOn ? periodsToRampDown(unit) : 0));
    this.rewardBefore = new Float64Array(periods + 1);
    this.best = new Float64Array(2 * periods + 2);
    this.cameFrom = new Int32Array(2 * periods + 2);
  }

  /** Writes into `on` the pattern with the largest sum of `reward` over its running periods, less its starts. */
  plan(reward: Float64Array, startCost: number, on: Uint8Array): void {
    const { unit, rules, rewardBefore, best, firstFree } = this;
    const periods = on.length;
    for (let t = 0; t < periods; t++) rewardBefore[t + 1] = rewardBefore[t]! + reward[t]!;
    const origin = 2 * firstFree + Number(unit.initiallyOn);
    best.fill(-Infinity);
    best[origin] = 0;
    for (let t = firstFree; t < periods; t++) {
      this.step(2 * t, 2 * (t + 1), 0);
      this.step(2 * t + 1, 2 * Math.min(periods, t + rules.minDownPeriods), 0);
      if (unit.out[t]) continue;
      const end = Math.min(t + rules.minUpPeriods, this.nextOutage[t]!);
      this.step(2 * t + 1, 2 * (t + 1) + 1, reward[t]!);
      this.step(2 * t, 2 * end + 1, rewardBefore[end]! - rewardBefore[t]! - startCost);
    }
    let node = best[2 * periods + 1]! > best[2 * periods]! ? 2 * periods + 1 : 2 * periods;
    for (; node !== origin; node = this.cameFrom[node]!) {
      for (let t = this.cameFrom[node]! >> 1; t < node >> 1; t++) on[t] = node & 1;
    }
    on.fill(origin & 1, 0, firstFree);
  }

  private step(from: number, to: number, reward: number): void {
    const value = this.best[from]! + reward;
    if (value <= this.best[to]!) return;
    this.best[to] = value;
    this.cameFrom[to] = from;
  }
}
