import { clamp } from '../../core/numbers.js';
import type { Bounds, StoreChain } from '../parts/programme.js';
import { appendEnvelope, reader, simplify, windowMinimum, type Piecewise } from './piecewise.js';

const MAX_CORNERS = 300;
const SLACK_MWH = 1e-9;

export interface StorePlan {
  /** Proven: the plan's cost less what simplifying the value functions may have hidden. */
  lowerBound: number;
  /** The change of stored energy in each period. */
  changeMwh: number[];
}

/** One period, in terms of stored energy. */
interface Step {
  maxGain: number;
  gainCost: number;
  maxDrain: number;
  drainCost: number;
  holdingCost: number;
  lowest: number;
  highest: number;
}

/** The best energy to come from, and the cost so far, for ending a step with the given energy. */
function bestOrigin(before: Piecewise, step: Step, energy: number): { origin: number; cost: number } {
  const within = (at: number) => clamp(at, before.x[0]!, before.x.at(-1)!);
  const [from, to] = [within(energy - step.maxGain), within(energy + step.maxDrain)];
  const origins = [from, to, within(energy), ...before.x.filter((at) => at > from && at < to)].sort((a, b) => a - b);
  const valueAt = reader(before);
  let best = { origin: from, cost: Infinity };
  for (const origin of origins) {
    const cost = valueAt(origin) + (energy > origin ? step.gainCost : -step.drainCost) * (energy - origin);
    if (cost < best.cost) best = { origin, cost };
  }
  return best;
}

/** The least cost of ending a step at each energy, from that of beginning it there. Undefined when none is reachable. */
function advance(before: Piecewise, step: Step): Piecewise | undefined {
  const { maxGain, gainCost, maxDrain, drainCost } = step;
  const [first, last] = [before.x[0]!, before.x.at(-1)!];
  const [from, to] = [Math.max(step.lowest, first - maxDrain), Math.min(step.highest, last + maxGain)];
  if (from > to + SLACK_MWH) return undefined;
  if (from > to - SLACK_MWH) return { x: [to], y: [bestOrigin(before, step, to).cost] };

  const shifted = before.x.flatMap((at) => [at, at + maxGain, at - maxDrain]);
  const cuts = Float64Array.from([...shifted.filter((at) => at > from && at < to), to]).sort();
  // Between two cuts the best move is one of five: stay, full power either way, or come from a corner on either side.
  const moves = [
    { offset: 0, cost: 0 },
    { offset: -maxGain, cost: gainCost * maxGain },
    { offset: maxDrain, cost: drainCost * maxDrain },
  ].map((move) => ({ ...move, valueAt: reader(before) }));
  const cornerBelow = windowMinimum(before, -gainCost);
  const cornerAbove = windowMinimum(before, drainCost);
  const after: Piecewise = { x: [], y: [] };
  let start = from;
  for (const end of cuts) {
    if (end - start < SLACK_MWH / 1000) continue;
    const middle = (start + end) / 2;
    const below = cornerBelow(middle - maxGain, middle);
    const above = cornerAbove(middle, middle + maxDrain);
    const left = [below + gainCost * start, above - drainCost * start];
    const right = [below + gainCost * end, above - drainCost * end];
    for (const { offset, cost, valueAt } of moves) {
      if (middle + offset < first || middle + offset > last) continue;
      left.push(valueAt(start + offset) + cost);
      right.push(valueAt(end + offset) + cost);
    }
    appendEnvelope(after, start, end, left, right);
    start = end;
  }
  return after;
}

/**
 * The cheapest way to run one store at given column costs, with one direction a period: dynamic programming over the
 * stored energy, which is kept continuous by carrying the value function as a piecewise linear one.
 */
export function cheapestStorePlan(store: StoreChain, costs: Float64Array, bounds: Bounds): StorePlan | undefined {
  const steps = store.energy.map((energy, t): Step => {
    const [charge, discharge] = [store.charge[t]!, store.discharge[t]!];
    return {
      maxGain: bounds.upper[charge]! * store.gain,
      gainCost: costs[charge]! / store.gain,
      maxDrain: bounds.upper[discharge]! * store.drain,
      drainCost: costs[discharge]! / store.drain,
      holdingCost: costs[energy]!,
      lowest: bounds.lower[energy]!,
      highest: bounds.upper[energy]!,
    };
  });
  const turnover = steps.reduce(
    (sum, s) => sum + Math.abs(s.gainCost * s.maxGain) + Math.abs(s.drainCost * s.maxDrain),
    0,
  );
  const finestTolerance = 1e-12 + (1e-9 * turnover) / steps.length;

  const values: Piecewise[] = [{ x: [store.initialMwh], y: [0] }];
  let hidden = 0;
  for (const step of steps) {
    const exact = advance(values.at(-1)!, step);
    if (!exact?.y.every(Number.isFinite)) return undefined;
    exact.x.forEach((energy, k) => (exact.y[k]! += step.holdingCost * energy));
    let tolerance = finestTolerance;
    let value = simplify(exact, tolerance);
    while (value.x.length > MAX_CORNERS) value = simplify(exact, (tolerance *= 8));
    hidden += tolerance;
    values.push(value);
  }

  const { x, y } = values.at(-1)!;
  const least = Math.min(...y);
  let energy = x[y.indexOf(least)]!;
  const changeMwh = new Array<number>(steps.length);
  for (let t = steps.length - 1; t >= 0; t--) {
    const { origin } = bestOrigin(values[t]!, steps[t]!, energy);
    changeMwh[t] = Math.abs(energy - origin) > SLACK_MWH ? energy - origin : 0;
    energy = origin;
  }
  return { lowerBound: least - hidden, changeMwh };
}
