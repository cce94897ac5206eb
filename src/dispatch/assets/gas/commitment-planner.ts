import { periodsToRampDown } from './commitment.js';
import { startCost } from './costs.js';
import type { ResolvedCommitment, ResolvedGasUnit } from './physics.js';

/** Finds a unit's most rewarding on/off pattern among those that keep its minimum times, outages and carried-in state. */
export class CommitmentPlanner {
  /** The first period in which the unit may leave its initial state. */
  private readonly firstFree: number;
  private readonly nextOutage: Int32Array;
  private readonly rewardBefore: Float64Array;
  /** Indexed by 2 × period + state: the unit has been in that state long enough to leave it in that period. */
  private readonly best: Float64Array;
  private readonly cameFrom: Int32Array;
  /** The first period on of the step that leads to a node; from the node before it up to there, the unit is off. */
  private readonly onFrom: Int32Array;
  readonly coldestStartCost: number;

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
    this.onFrom = new Int32Array(2 * periods + 2);
    this.coldestStartCost = startCost(rules, Infinity, -1);
  }

  /** Writes into `on` the pattern with the largest sum of `reward` over its running periods, less its weighted starts. */
  plan(reward: Float64Array, startWeight: number, on: Uint8Array): void {
    const { unit, rules, rewardBefore, best, firstFree } = this;
    const periods = on.length;
    for (let t = 0; t < periods; t++) rewardBefore[t + 1] = rewardBefore[t]! + reward[t]!;
    const origin = 2 * firstFree + Number(unit.initiallyOn);
    const warmPeriods = rules.colderStarts.at(-1)?.afterPeriods ?? 0;
    best.fill(-Infinity);
    best[origin] = 0;
    for (let t = firstFree; t < periods; t++) {
      this.step(2 * t, 2 * (t + 1), periods, 0);
      this.step(2 * t + 1, 2 * Math.min(periods, t + rules.minDownPeriods), periods, 0);
      if (unit.out[t]) continue;
      const end = Math.min(t + rules.minUpPeriods, this.nextOutage[t]!);
      const earned = rewardBefore[end]! - rewardBefore[t]!;
      this.step(2 * t + 1, 2 * (t + 1) + 1, t, reward[t]!);
      this.step(2 * t, 2 * end + 1, t, earned - startWeight * this.coldestStartCost);
      if (warmPeriods === 0) continue;
      if (!unit.initiallyOn) this.step(origin, 2 * end + 1, t, earned - startWeight * startCost(rules, t, -1));
      for (let stop = Math.max(firstFree, t - warmPeriods + 1); stop <= t - rules.minDownPeriods; stop++) {
        this.step(2 * stop + 1, 2 * end + 1, t, earned - startWeight * startCost(rules, t, stop));
      }
    }
    let node = best[2 * periods + 1]! > best[2 * periods]! ? 2 * periods + 1 : 2 * periods;
    for (; node !== origin; node = this.cameFrom[node]!) {
      for (let t = this.cameFrom[node]! >> 1; t < node >> 1; t++) on[t] = Number(t >= this.onFrom[node]!);
    }
    on.fill(origin & 1, 0, firstFree);
  }

  private step(from: number, to: number, onFrom: number, reward: number): void {
    const value = this.best[from]! + reward;
    if (value <= this.best[to]!) return;
    this.best[to] = value;
    this.cameFrom[to] = from;
    this.onFrom[to] = onFrom;
  }
}
