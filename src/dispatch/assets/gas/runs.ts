import { clamp } from '../../../core/numbers.js';
import type { Bounds } from '../../parts/programme.js';
import type { UnitStates } from './commitment.js';
import { ConvexCost } from './convex-cost.js';
import { outputRange, type ResolvedGasUnit } from './physics.js';

/** By period. All but the power lack the periods of an outage, and those that have no use for them. */
export interface UnitColumns {
  power: number[];
  reserve: (number | undefined)[];
  square: (number | undefined)[];
  /** For each kink of the cost curve, the output between it and the next. */
  above: (number | undefined)[][];
}

// Shared by all units, which are planned one after the other.
const soFar = new ConvexCost();
const earlier: ConvexCost[] = [];

/** The cheapest outputs of a unit from a start to a stop, within its ramps, at given costs of its columns. */
export class Runs {
  constructor(
    private readonly unit: ResolvedGasUnit,
    private readonly own: UnitColumns,
    private readonly states: UnitStates | undefined,
    private readonly costs: Float64Array,
    private readonly bounds: Bounds,
  ) {}

  isHeld(t: number, state: 0 | 1): boolean {
    if (!this.states) return this.unit.out[t] !== state;
    return (state ? this.bounds.lower : this.bounds.upper)[this.states.on[t]!] === state;
  }

  /**
   * Writes into `rowOf(first)[end]` the cost of running from one period up to another. A run soon forgets how it began,
   * and from then on costs what the one before it did, but for a constant.
   */
  tabulate(rowOf: (first: number) => Float64Array): void {
    const periods = this.own.power.length;
    let [previous, knownUpTo] = [rowOf(0), 0];
    for (let first = 0; first < periods; first++) {
      if (this.isHeld(first, 0) || (first > 0 && this.isHeld(first - 1, 1))) continue;
      const row = rowOf(first);
      let t = first;
      for (let goesOn = this.begin(t); goesOn; goesOn = ++t < periods && !this.isHeld(t, 0) && this.advance(t)) {
        const shape = (earlier[t] ??= new ConvexCost());
        if (t > first && t < knownUpTo && soFar.hasShapeOf(shape)) {
          const offset = soFar.firstValue - shape.firstValue;
          for (; t < knownUpTo; t++) {
            earlier[t]!.firstValue += offset;
            row[t + 1] = previous[t + 1]! + offset;
          }
          break;
        }
        shape.copy(soFar);
        this.pay(t);
        row[t + 1] = soFar.valueAt(this.lastMw(t));
      }
      [previous, knownUpTo] = [row, t];
    }
  }

  /** Writes the columns of the cheapest run from one period up to another. */
  write(first: number, end: number, values: Float64Array): void {
    const { unit, own } = this;
    const { power } = own;
    this.begin(first);
    for (let t = first; t < end; t++) {
      if (t > first) this.advance(t, values);
      this.pay(t);
    }
    let mw = this.lastMw(end - 1);
    for (let t = end - 1; t >= first; t--) {
      values[power[t]!] = mw;
      if (own.square[t] !== undefined) values[own.square[t]!] = mw * mw;
      for (let k = 0; k < own.above.length; k++) {
        const column = own.above[k]![t]!;
        values[column] = clamp(mw - unit.kinks[k]!.mw, 0, this.bounds.upper[column]!);
      }
      const beforeMw = t > first ? clamp(values[power[t - 1]!]!, mw - unit.rampUpMw, mw + unit.rampDownMw) : 0;
      const reachMw = t > first ? Math.min(unit.maxMw, beforeMw + unit.rampUpMw) : this.firstReachMw(t);
      const reserve = own.reserve[t];
      if (reserve !== undefined && this.costs[reserve]! <= 0) values[reserve] = Math.max(0, reachMw - mw);
      mw = beforeMw;
    }
  }

  private firstReachMw(t: number): number {
    return t === 0 ? outputRange(this.unit, 0).reachableMw : this.unit.startLimitMw;
  }

  /** The best output for a run that ends with this period. */
  private lastMw(t: number): number {
    return Math.min(soFar.cheapestMw(), this.states && this.unit.out[t + 1] === 0 ? this.unit.stopLimitMw : Infinity);
  }

  /** What a MW that is within reach and not used earns. */
  private reservePrice(t: number): number {
    const column = this.own.reserve[t];
    return column === undefined ? 0 : Math.max(0, -this.costs[column]!);
  }

  private begin(t: number): boolean {
    const reachMw = this.firstReachMw(t);
    const lowestMw = t === 0 ? outputRange(this.unit, 0).lowestMw : this.unit.minMw;
    const isPossible = soFar.reset(lowestMw, Math.min(reachMw, this.bounds.upper[this.own.power[t]!]!));
    soFar.firstValue = -this.reservePrice(t) * reachMw;
    return isPossible;
  }

  /** Steps into period `t`. `values` gets the output before it that would be best if ramps allowed. */
  private advance(t: number, values?: Float64Array): boolean {
    const { minMw, maxMw, rampUpMw, rampDownMw } = this.unit;
    const price = this.reservePrice(t);
    if (rampUpMw >= maxMw - minMw) soFar.firstValue -= price * maxMw;
    else if (price > 0) {
      soFar.add(-price * rampUpMw, -price, 0);
      soFar.addKink(maxMw - rampUpMw, price);
    }
    if (values) values[this.own.power[t - 1]!] = soFar.cheapestMw();
    soFar.ramp(Math.min(rampDownMw, maxMw), Math.min(rampUpMw, maxMw));
    return soFar.narrow(minMw, this.bounds.upper[this.own.power[t]!]!);
  }

  private pay(t: number): void {
    const { own, costs, states } = this;
    const square = own.square[t];
    const linear = costs[own.power[t]!]! + this.reservePrice(t);
    soFar.add(states ? costs[states.on[t]!]! : 0, linear, square === undefined ? 0 : costs[square]!);
    for (let k = 0, below = 0; k < own.above.length; k++) {
      const cost = costs[own.above[k]![t]!]!;
      soFar.addKink(this.unit.kinks[k]!.mw, cost - below);
      below = cost;
    }
  }
}
