import { clamp } from '../../../../core/numbers.js';
import { largest } from '../../numbers.js';
import type { StoragePlanner } from '../storage-planner.js';
import type { Move } from './move.js';

/** Transitions that one rough plan may weigh; it sets how fine the levels of energy are. */
const WORK = 200_000;
const MAX_LEVELS_PER_SWING = 96;

/** Sets the targets by dynamic programming over levels of energy, which unlike replanning may turn any direction. */
export function planStorageRoughly(planner: StoragePlanner): void {
  const { bidder, targetMw } = planner;
  const { unit, leastDrawn, mostDrawn } = bidder;
  const periods = targetMw.length;
  const swing = bidder.drawFor(largest(unit.maxDischargeMw)) - bidder.drawFor(-largest(unit.maxChargeMw));
  const range = largest(mostDrawn.map((most, t) => most - leastDrawn[t]!));
  if (!(range > 0 && swing > 0)) return;
  const reach = Math.min(swing, 2 * range);
  const spacing = Math.max(reach / MAX_LEVELS_PER_SWING, Math.sqrt((periods * range * reach) / WORK));
  const level = (drawn: number) => Math.round(drawn / spacing);

  const stages: { first: number; costs: Float64Array; steps: Int32Array }[] = [];
  let before = { first: 0, costs: new Float64Array(1) };
  for (let t = 0; t < periods; t++) {
    const byPower = planner.costByPower(t);
    const beforeLast = before.first + before.costs.length - 1;
    const least = level(bidder.drawFor(byPower.lowest));
    const most = level(bidder.drawFor(byPower.highest));
    const first = clamp(level(leastDrawn[t]!), before.first + least, beforeLast + most);
    const last = clamp(level(mostDrawn[t]!), first, beforeLast + most);
    const costs = new Float64Array(last - first + 1).fill(Infinity);
    const steps = new Int32Array(costs.length);
    for (let step = Math.max(least, first - beforeLast); step <= Math.min(most, last - before.first); step++) {
      const mw = clamp(bidder.powerFor(step * spacing), byPower.lowest, byPower.highest);
      const stepCost = byPower.costAt(mw) + mw * (mw > 0 ? unit.dischargeCost : -unit.chargeCost);
      const shift = first - step - before.first;
      for (let i = Math.max(0, -shift), end = Math.min(costs.length, before.costs.length - shift); i < end; i++) {
        const cost = before.costs[i + shift]! + stepCost;
        if (cost >= costs[i]!) continue;
        costs[i] = cost;
        steps[i] = step;
      }
    }
    stages.push({ first, costs, steps });
    before = { first, costs };
  }

  let at = before.first + before.costs.indexOf(before.costs.reduce((a, b) => Math.min(a, b)));
  for (let t = periods - 1; t >= 0; t--) {
    const step = stages[t]!.steps[at - stages[t]!.first]!;
    targetMw[t] = clamp(bidder.powerFor(step * spacing), -unit.maxChargeMw[t]!, unit.maxDischargeMw[t]!);
    at -= step;
  }
}

/** Where a unit must choose a direction, turns one period round, or swaps it with one of the next. */
export function* directionMoves({ targetMw, mustChooseDirection }: StoragePlanner): Generator<Move> {
  const choices = [...targetMw.keys()].filter((t) => mustChooseDirection[t]);
  for (const [index, t] of choices.entries()) {
    yield () => {
      targetMw[t] = -targetMw[t]!;
      return targetMw[t] !== 0;
    };
    for (const later of choices.slice(index + 1, index + 3)) {
      yield () => {
        [targetMw[t], targetMw[later]] = [targetMw[later]!, targetMw[t]!];
        return targetMw[t] * targetMw[later] < 0;
      };
    }
  }
}
