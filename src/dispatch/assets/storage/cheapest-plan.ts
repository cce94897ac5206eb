import { clamp } from '../../../core/numbers.js';
import type { Bounds, ChainPlan } from '../../parts/programme.js';
import { energyAfter, energyBefore, type ResolvedStorage } from './physics.js';
import { appendEnvelope, reader, simplify, windowMinimum, type Piecewise } from './piecewise.js';

const MAX_CORNERS = 300;
/** As a share of the capacity: energies this close are the same. */
const SLACK = 1e-10;

export interface StoreColumns {
  charge: number[];
  discharge: number[];
  energy: number[];
  /** The draw that goes unserved; empty unless the unit allows that. */
  missed: number[];
  /** Those of its law. */
  rows: number[];
}

/** One period, in terms of stored energy, counted from where it would end at rest. */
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

/** The corners as they are, after a full gain and after a full drain, in rising order between `from` and `to`; then `to`. */
function cutsOf(corners: number[], { maxGain, maxDrain }: Step, from: number, to: number): number[] {
  const cuts: number[] = [];
  for (let gained = 0, kept = 0, drained = 0; gained < corners.length;) {
    const afterGain = corners[gained]! + maxGain;
    const afterRest = kept < corners.length ? corners[kept]! : Infinity;
    const afterDrain = drained < corners.length ? corners[drained]! - maxDrain : Infinity;
    const next = Math.min(afterGain, afterRest, afterDrain);
    if (next === afterDrain) drained++;
    else if (next === afterRest) kept++;
    else gained++;
    if (next > from && next < to) cuts.push(next);
  }
  cuts.push(to);
  return cuts;
}

/** The least cost of ending a step at each energy, from that of beginning it there. Undefined when none is reachable. */
function advance(before: Piecewise, step: Step, slackMwh: number): Piecewise | undefined {
  const { maxGain, gainCost, maxDrain, drainCost } = step;
  const [first, last] = [before.x[0]!, before.x.at(-1)!];
  const [from, to] = [Math.max(step.lowest, first - maxDrain), Math.min(step.highest, last + maxGain)];
  if (from > to + slackMwh) return undefined;
  if (from > to - slackMwh) return { x: [to], y: [bestOrigin(before, step, to).cost] };

  // Between two cuts the best move is one of five: stay, full power either way, or come from a corner on either side.
  const moves = [
    { offset: 0, cost: 0, valueAt: reader(before) },
    { offset: -maxGain, cost: gainCost * maxGain, valueAt: reader(before) },
    { offset: maxDrain, cost: drainCost * maxDrain, valueAt: reader(before) },
  ];
  const cornerBelow = windowMinimum(before, -gainCost);
  const cornerAbove = windowMinimum(before, drainCost);
  const after: Piecewise = { x: [], y: [] };
  let start = from;
  for (const end of cutsOf(before.x, step, from, to)) {
    if (end - start < slackMwh / 1000) continue;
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
export function cheapestPlan(
  unit: ResolvedStorage,
  store: StoreColumns,
  costs: Float64Array,
  bounds: Bounds,
): ChainPlan | undefined {
  const { gain, drain } = unit.law;
  const slackMwh = SLACK * unit.capacityMwh;
  const steps = store.energy.map((energy, t): Step => {
    const [charge, discharge] = [store.charge[t]!, store.discharge[t]!];
    return {
      maxGain: bounds.upper[charge]! * gain,
      gainCost: costs[charge]! / gain,
      maxDrain: bounds.upper[discharge]! * drain,
      drainCost: costs[discharge]! / drain,
      holdingCost: costs[energy]!,
      lowest: bounds.lower[energy]!,
      highest: bounds.upper[energy]!,
    };
  });
  const turnover = steps.reduce(
    (sum, s) => sum + Math.abs(s.gainCost * s.maxGain) + Math.abs(s.drainCost * s.maxDrain),
    0,
  );
  const finestTolerance = 1e-30 + (1e-9 * turnover) / steps.length;

  const atRest: Piecewise[] = [];
  let value: Piecewise = { x: [unit.initialMwh], y: [0] };
  let hidden = 0;
  for (const [t, step] of steps.entries()) {
    atRest.push({ x: value.x.map((energy) => energyAfter(unit, t, energy, 0)), y: value.y });
    const exact = advance(atRest.at(-1)!, step, slackMwh);
    if (!exact?.y.every(Number.isFinite)) return undefined;
    exact.x.forEach((energy, k) => (exact.y[k]! += step.holdingCost * energy));
    let tolerance = finestTolerance;
    value = simplify(exact, tolerance);
    while (value.x.length > MAX_CORNERS) value = simplify(exact, (tolerance *= 8));
    hidden += tolerance;
  }

  const { x, y } = value;
  const least = Math.min(...y);
  let energy = x[y.indexOf(least)]!;
  const closed: number[] = [];
  for (let t = steps.length - 1; t >= 0; t--) {
    const { origin } = bestOrigin(atRest[t]!, steps[t]!, energy);
    if (Math.abs(energy - origin) > slackMwh) closed.push((energy > origin ? store.discharge : store.charge)[t]!);
    energy = energyBefore(unit, t, origin, 0);
  }
  return { lowerBound: least - hidden, closed };
}
