import type { MarketPrices } from '../../parts/bidding.js';
import type { Horizon } from '../../parts/horizon.js';
import { CommitmentPlanner } from './commitment-planner.js';
import { averageCost, runningProfit, startCostIn } from './costs.js';
import type { GasPlant, GasSetpoints, ResolvedGasUnit } from './physics.js';

/** Each of the most promising stops is also tried with a start of each of the units nearest to it in cost. */
const PAIRED = { stops: 32, units: 8 };
/** Single switches are listed for the units that have most to gain, starting at so many points of the horizon. */
const LISTED = { units: 40, starts: 48 };

interface SwitchedUnit {
  unit: ResolvedGasUnit;
  index: number;
  planner: CommitmentPlanner;
  on: Uint8Array;
  /** Per hour, at the present prices: what it earns where it is on, and could earn, ramps aside, where it is off. */
  profit: Float64Array;
  /** Turns the cost of a start into one per hour. */
  startWeight: number;
}

/** Another pattern for one unit, which differs from one period up to another. */
interface Switch {
  of: SwitchedUnit;
  from: number;
  to: number;
  on: Uint8Array;
  /** What it would gain if prices stayed. */
  promise: number;
}

/** Stretches of periods in which `valueAt` stays the same. */
function* stretches(periods: number, valueAt: (t: number) => number): Generator<[number, number]> {
  for (let from = 0, to = 1; to <= periods; to++) {
    if (to < periods && valueAt(to) === valueAt(from)) continue;
    yield [from, to];
    from = to;
  }
}

function worth({ unit, profit, startWeight }: SwitchedUnit, on: Uint8Array): number {
  const startCost = (t: number) => ((on[t - 1] ?? unit.initiallyOn) ? 0 : startWeight * startCostIn(unit, on, t));
  return on.reduce((sum, isOn, t) => (isOn ? sum + profit[t]! - startCost(t) : sum), 0);
}

/** Puts the unit into a state for some periods, with as few other changes as its minimum times allow. */
function switchTo(of: SwitchedUnit, state: number, from: number, to: number): Switch {
  const on = of.on.slice();
  const reward = Float64Array.from(on, (isOn, t) => (t >= from && t < to ? on.length * (2 * state - 1) : 2 * isOn - 1));
  of.planner.plan(reward, 0, on);
  return { of, from, to, on, promise: worth(of, on) - worth(of, of.on) };
}

/** The unit's best pattern if prices stayed. */
function wishOf(of: SwitchedUnit): Switch {
  const on = of.on.slice();
  of.planner.plan(of.profit, of.startWeight, on);
  return { of, from: 0, to: on.length, on, promise: worth(of, on) - worth(of, of.on) };
}

function switchesOf({ of, on: wished }: Switch): Switch[] {
  const { on, planner } = of;
  const found = new Map<string, Switch>();
  const propose = (from: number, to: number) => {
    const each = switchTo(of, 1 - on[from]!, from, to);
    found.set(each.on.join(''), each);
  };
  for (const [from, to] of stretches(on.length, (t) => 2 * on[t]! + wished[t]!)) {
    if (on[from] !== wished[from]) propose(from, to);
  }
  for (const [from, to] of stretches(on.length, (t) => on[t]!)) {
    propose(from, to);
    for (let length = 1; length < to - from; length = Math.ceil(length * 1.5)) {
      propose(from, from + length);
      propose(to - length, to);
    }
    const shortest = on[from] ? planner.rules.minDownPeriods : planner.rules.minUpPeriods;
    const stride = Math.ceil(Math.max(shortest / 4, on.length / LISTED.starts));
    for (let t = from + 1; t + shortest < to; t += stride) propose(t, t + shortest);
  }
  found.delete(on.join(''));
  return [...found.values()];
}

/** Switches that promise a gain: batches first, so that a fleet does not move one by one, then singles, then pairs. */
export function* otherStates(plant: Horizon & GasPlant, { gasMw, gasOn }: GasSetpoints, prices: MarketPrices) {
  const units = plant.gasUnits.flatMap((unit, index): SwitchedUnit[] => {
    if (!unit.commitment) return [];
    const on = gasOn[index]!;
    const profit = prices.energy.map((price, t) => {
      const reservePrice = prices.reserve[t]!;
      return (
        runningProfit(unit, t, price - reservePrice, on[t] ? gasMw[index]![t] : undefined) + reservePrice * unit.maxMw
      );
    });
    const planner = new CommitmentPlanner(unit, unit.commitment);
    return [{ unit, index, planner, on, profit, startWeight: 1 / plant.stepHours }];
  });
  const together = (batch: Switch[]) => ({
    gasOn: batch.reduce((states, { of, on }) => states.with(of.index, on), gasOn),
  });
  const byPromise = (a: Switch, b: Switch) => b.promise - a.promise;

  const wishes = units.map(wishOf).sort(byPromise);
  const gaining = wishes.filter(({ promise }) => promise > 0).length;
  for (let size = gaining; size >= 4; size >>= 1) yield together(wishes.slice(0, size));
  const switches = wishes.slice(0, LISTED.units).flatMap(switchesOf).sort(byPromise);
  for (const each of switches) if (each.promise > 0) yield together([each]);

  // One unit taking over from another often pays where neither switch does alone.
  const pairs = switches
    .filter(({ of, from }) => of.on[from])
    .slice(0, PAIRED.stops)
    .flatMap((stop) => {
      const distance = ({ unit }: SwitchedUnit) => Math.abs(averageCost(unit) - averageCost(stop.of.unit));
      const rivals = units.filter((other) => other !== stop.of && other.on.subarray(stop.from, stop.to).includes(0));
      const nearest = rivals.sort((a, b) => distance(a) - distance(b)).slice(0, PAIRED.units);
      const starts = nearest.map((other) => switchTo(other, 1, stop.from, stop.to));
      return starts.map((start) => ({ ...start, stop, promise: stop.promise + start.promise }));
    });
  for (const start of pairs.filter(({ promise }) => promise > 0).sort(byPromise)) yield together([start.stop, start]);

  // A ramp can make a unit look better than it is, by what it costs in the periods next to it.
  const isSlow = ({ unit }: SwitchedUnit) => Math.min(unit.rampUpMw, unit.rampDownMw) < unit.maxMw;
  for (const each of switches) if (each.promise <= 0 && isSlow(each.of)) yield together([each]);
}
