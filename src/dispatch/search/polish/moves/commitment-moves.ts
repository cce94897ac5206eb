import type { SwitchedUnit } from '../../decoder/commitment-decoder.js';
import { runningProfit } from '../../decoder/commitment-planner.js';
import type { Ledger } from '../../ledger.js';
import type { Market } from '../market.js';
import type { Move } from './move.js';

/** Puts a unit into a state from one period up to another. */
interface Switch {
  unit: SwitchedUnit;
  from: number;
  to: number;
  state: number;
  /** What it would earn at today's prices, ramps aside. */
  promise: number;
}

/** Each of the most promising stops is also tried with a start of each of the units nearest to it in cost. */
const PAIRED_STOPS = 32;
const PAIRED_UNITS = 8;
/** Listing or making a unit's switches takes about as long as this many bids over the horizon. */
const LISTING_WORK = 5;

/** Stretches of periods in which `valueAt` stays the same. */
function* stretches(periods: number, valueAt: (t: number) => number): Generator<[number, number]> {
  for (let from = 0, to = 1; to <= periods; to++) {
    if (to < periods && valueAt(to) === valueAt(from)) continue;
    yield [from, to];
    from = to;
  }
}

function switchesOf(unit: SwitchedUnit, market: Market, stepHours: number): Switch[] {
  const { bidder, planner } = unit;
  const { on } = bidder;
  const startCost = planner.rules.startupCost / stepHours;
  const profit = market.prices.map((price, t) => {
    const reservePrice = market.reservePrices[t]!;
    return runningProfit(bidder.unit, t, price - reservePrice) + reservePrice * bidder.unit.maxMw;
  });
  const found = new Map<number, Switch>();
  const propose = (from: number, to: number) => {
    const state = 1 - on[from]!;
    const before = Number(bidder.wasOn(from));
    const after = on[to] ?? 0;
    const startsWith = (inside: number) => Number(inside > before) + Number(after > inside);
    let promise = startCost * (startsWith(1 - state) - startsWith(state));
    for (let t = from; t < to; t++) promise += state ? profit[t]! : -profit[t]!;
    found.set(from * (on.length + 1) + to, { unit, from, to, state, promise });
  };

  const wished = on.slice();
  planner.plan(profit, startCost, wished);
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
    for (let t = from + 1; t + shortest < to; t += Math.ceil(shortest / 4)) propose(t, t + shortest);
  }
  return [...found.values()];
}

/** Makes the switch, with as few other changes as the minimum times allow. */
function perform({ unit: { bidder, planner }, from, to, state }: Switch): boolean {
  const { on, targetMw } = bidder;
  const before = on.slice();
  const reward = Float64Array.from(on, (isOn, t) => (t >= from && t < to ? on.length * (2 * state - 1) : 2 * isOn - 1));
  planner.plan(reward, 0, on);
  bidder.planStops();
  on.forEach((isOn, t) => {
    if (isOn !== before[t]) targetMw[t] = isOn * bidder.unit.minMw;
  });
  return on.some((isOn, t) => isOn !== before[t]);
}

/** Single switches, the most promising first. Ahead of them come batches, so that a fleet does not move one by one. */
export function* commitmentMoves(
  units: SwitchedUnit[],
  market: Market,
  stepHours: number,
  ledger: Ledger,
): Generator<Move> {
  const switches = units.flatMap((unit) => {
    ledger.poll(LISTING_WORK);
    return switchesOf(unit, market, stepHours);
  });
  switches.sort((a, b) => b.promise - a.promise);
  const together = (batch: Switch[]) => () => {
    const changes = batch.map((each) => {
      ledger.poll(LISTING_WORK);
      return perform(each);
    });
    return changes.includes(true);
  };

  const apart: Switch[] = [];
  const taken = new Map(units.map((unit) => [unit, new Uint8Array(market.prices.length + 1)]));
  for (const each of switches) {
    const periods = taken.get(each.unit)!.subarray(each.from, each.to + 1);
    if (each.promise <= 0 || periods.includes(1)) continue;
    periods.fill(1);
    apart.push(each);
  }
  for (let size = apart.length; size >= 4; size >>= 1) yield together(apart.slice(0, size));

  for (const each of switches) yield () => perform(each);

  // One unit taking over from another often pays where neither switch does alone.
  for (const stop of switches.filter(({ state }) => state === 0).slice(0, PAIRED_STOPS)) {
    const rivals = units.filter(
      (unit) => unit !== stop.unit && unit.bidder.on.subarray(stop.from, stop.to).includes(0),
    );
    const nearest = (unit: SwitchedUnit) => Math.abs(units.indexOf(unit) - units.indexOf(stop.unit));
    for (const unit of rivals.sort((a, b) => nearest(a) - nearest(b)).slice(0, PAIRED_UNITS)) {
      yield together([stop, { ...stop, unit, state: 1 }]);
    }
  }
}
