import { total } from '../../core/numbers.js';
import { Dimension, Expression, Programme, type Bounds } from '../parts/programme.js';
import { dualBound } from './convex/duality.js';
import { solveByInteriorPoint } from './convex/interior-point.js';
import { costOf, type ShouldStop, type Solution } from './convex/solution.js';
import { negligibleCost, unitsOf } from './convex/units.js';
import { meritOrderDuals } from './merit-order.js';
import { PlanPool } from './plan-pool.js';
import { restrict, type Restriction } from './restrict.js';

/**
 * How far a price may move in one round, as a share of a typical one. That grows at its edge if the bound has risen by the
 * share `success` of what the mix promised, and decays inside.
 */
const TRUST = { first: 0.3, anew: 0.1, least: 0.01, growth: 2, decay: 0.7, success: 0.3 };
/** Of a power: what is left of rounding when two plans are the same. */
const NOISE = 1e-11;

/** Marks the rows in which a planner's columns meet others. */
export function sharedRows({ planners, rowStart, rowColumns, rowCount, columnCount }: Programme): Uint8Array {
  const isPlanned = new Uint8Array(columnCount);
  const isShared = new Uint8Array(rowCount).fill(1);
  for (const { columns, rows } of planners) {
    for (const column of columns) isPlanned[column] = 1;
    for (const [from, to] of rows) isShared.fill(0, from, to);
  }
  return isShared.map((mayBe, row) =>
    Number(mayBe && rowColumns.slice(rowStart[row], rowStart[row + 1]).some((column) => isPlanned[column])),
  );
}

/**
 * Dantzig–Wolfe decomposition. Each planner answers prices with its cheapest plan, and a small programme, which also holds
 * all other assets, mixes the plans so far and sets new prices. Prices stay in a box around the best ones (Marsten's
 * boxstep): at its edges the shared rows may trade with the outside.
 */
export class PlanMix {
  /** Proven for the bounds last given. */
  bound = -Infinity;
  /** Whether the last mix did without trading outside. */
  isBalanced = false;
  private readonly pools: PlanPool[];
  private readonly rest: Restriction;
  /** For each shared row of `rest`, the most that plans can put into it, and how far its price may move. */
  private readonly shared = new Map<number, { size: number; trust: number; traded: boolean }>();
  private readonly typicalPrice: number;
  private readonly scratch: { costs: Float64Array; values: Float64Array };
  private bestPrices: Float64Array;
  private bounds: Bounds;
  private mixed: Solution | undefined;

  constructor(
    private readonly programme: Programme,
    private readonly shouldStop: ShouldStop,
  ) {
    const { rowStart, rowColumns, rowCoefficients, upper, columnCount } = programme;
    this.bounds = programme;
    this.scratch = { costs: new Float64Array(programme.cost), values: new Float64Array(columnCount) };
    this.pools = programme.planners.map((planner) => new PlanPool(planner, programme));
    const owner = new Int32Array(columnCount).fill(-1);
    programme.planners.forEach(({ columns }, index) => columns.forEach((column) => (owner[column] = index)));
    const isFree = new Uint8Array(columnCount).map((_, column) => Number(owner[column] === -1));
    const isShared = sharedRows(programme);
    this.rest = restrict(programme, programme, isFree, this.scratch.values, isShared);

    const merit = meritOrderDuals(programme);
    this.bestPrices = Float64Array.from(this.rest.rows, (row) => merit[row]!);
    const { typicalCost, powerMw } = unitsOf(programme);
    const priced = this.bestPrices.filter(Boolean).map(Math.abs);
    this.typicalPrice = Math.max(total(priced) / (priced.length || 1), (1e-3 * (typicalCost || 1)) / powerMw);
    this.rest.rows.forEach((row, index) => {
      if (!isShared[row]) return;
      let size = 0;
      for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
        this.pools[owner[rowColumns[k]!]!]?.link(index, rowColumns[k]!, rowCoefficients[k]!);
        if (!isFree[rowColumns[k]!]) size += Math.abs(rowCoefficients[k]!) * upper[rowColumns[k]!]!;
      }
      this.shared.set(index, { size, trust: TRUST.first * this.typicalPrice, traded: false });
    });
  }

  /** The last mix in the whole programme, with the best prices as the duals of all rows but the planners' own. */
  solution(): Solution | undefined {
    const { programme, rest, mixed } = this;
    if (!mixed) return undefined;
    const values = new Float64Array(programme.columnCount);
    const rowDuals = new Float64Array(programme.rowCount);
    rest.columns.forEach((column, j) => (values[column] = mixed.values[j]!));
    rest.rows.forEach((row, i) => (rowDuals[row] = this.bestPrices[i]!));
    for (const pool of this.pools) pool.write(values);
    return { values, rowDuals, cost: costOf(programme, values) };
  }

  /** Each planner's columns as in its heaviest plan of the last mix. */
  heaviestPlans(): Float64Array {
    const { values } = this.scratch;
    for (const { planner, plans } of this.pools)
      planner.columns.forEach((column, k) => (values[column] = plans[0]!.values[k]!));
    return values;
  }

  /** Returns the way back to the present state. */
  checkpoint(): () => void {
    const { bound, isBalanced, bestPrices, bounds, mixed } = this;
    const shared = structuredClone(this.shared);
    const plans = this.pools.map((pool) => pool.plans.map((plan) => ({ ...plan })));
    return () => {
      Object.assign(this, { bound, isBalanced, bestPrices, bounds, mixed, shared });
      this.pools.forEach((pool, index) => (pool.plans = plans[index]!));
    };
  }

  /** Goes on within other bounds on the states. False if a planner has no plan there. */
  within(bounds: Bounds): boolean {
    this.bounds = bounds;
    for (const row of this.shared.values()) row.trust = Math.max(row.trust, TRUST.anew * this.typicalPrice);
    for (const pool of this.pools) pool.keepWithin(bounds);
    this.bound = this.propose(this.bestPrices);
    return this.bound < Infinity;
  }

  /** Mixes and plans anew until the mix is balanced and this close to the bound, or that is enough. False if it was stopped or failed. */
  solve(gap: number, isEnough: () => boolean): boolean {
    for (;;) {
      const mixed = this.mix();
      if (!mixed) return false;
      const promise = mixed.cost - this.bound;
      const isClose = promise <= gap * Math.abs(mixed.cost) + negligibleCost(this.programme);
      if ((isClose && this.isBalanced) || isEnough()) return true;
      const prices = mixed.rowDuals.slice(0, this.rest.rows.length);
      const between = prices.map((price, row) => (price + this.bestPrices[row]!) / 2);
      const before = this.bound;
      for (const trial of [between, prices]) {
        const bound = this.propose(trial);
        if (bound > this.bound) [this.bound, this.bestPrices] = [bound, trial];
      }
      for (const row of this.shared.values()) {
        const growth = isClose ? TRUST.growth ** 2 : this.bound - before > TRUST.success * promise ? TRUST.growth : 1;
        const factor = row.traded ? growth : TRUST.decay;
        row.trust = Math.max(TRUST.least * this.typicalPrice, factor * row.trust);
      }
    }
  }

  /** Has every planner answer the prices, and returns the bound that they prove. */
  private propose(prices: Float64Array): number {
    const { programme } = this.rest;
    prices.forEach((price, row) => {
      if (!Number.isFinite(price > 0 ? programme.rowLower[row] : programme.rowUpper[row])) prices[row] = 0;
    });
    const planned = this.pools.map((pool) => pool.propose(prices, this.bounds, this.scratch));
    return dualBound(programme, prices) + total(planned) - 1e-12 * total(planned.filter(Number.isFinite).map(Math.abs));
  }

  /** Each pool's first plan is taken whole, and the others enter as their differences from it, which are sparse. */
  private mix(): Solution | undefined {
    const rest = this.rest.programme;
    const rows = { rowStart: [0], rowColumns: [], rowCoefficients: [], rowLower: [], rowUpper: [], rowPeriod: [] };
    const mix: Programme = Object.assign(rest.copy(), rows);
    const sums = rest.rowLower.map((_, row) => {
      const sum = new Expression();
      for (let k = rest.rowStart[row]!; k < rest.rowStart[row + 1]!; k++)
        sum.add(rest.rowColumns[k]!, rest.rowCoefficients[k]);
      return sum;
    });
    const addColumn = (upper: number, cost: number, dimension?: number) => {
      const column = mix.addColumn(0, upper, dimension);
      mix.cost[column] = cost;
      return column;
    };
    const trades = [...this.shared].map(([row, { size, trust }]) =>
      [1, -1].map((sign) => {
        const column = addColumn(size, sign * this.bestPrices[row]! + trust);
        sums[row]!.add(column, sign);
        return column;
      }),
    );
    const noiseMw = NOISE * unitsOf(this.programme).powerMw;
    const weights = this.pools.map((pool) => {
      pool.prune();
      const first = pool.plans[0]!;
      mix.constantCost += first.cost;
      pool.links.forEach((row, k) => (sums[row]!.constant += first.sums[k]!));
      return pool.plans.slice(1).map((plan) => {
        const column = addColumn(1, plan.cost - first.cost, Dimension.share);
        pool.links.forEach((row, k) => {
          if (Math.abs(plan.sums[k]! - first.sums[k]!) > noiseMw)
            sums[row]!.add(column, plan.sums[k]! - first.sums[k]!);
        });
        return column;
      });
    });
    sums.forEach((sum, row) => mix.addRow(rest.rowPeriod[row]!, rest.rowLower[row]!, sum, rest.rowUpper[row]!));
    for (const columns of weights.filter(({ length }) => length > 1)) {
      const share = columns.reduce((sum, column) => sum.add(column), new Expression());
      mix.addRow(0, -Infinity, share, 1);
    }

    const outcome = solveByInteriorPoint(mix, mix, this.shouldStop);
    if (outcome.status !== 'solved') return undefined;
    const { values } = (this.mixed = outcome.solution);
    this.pools.forEach((pool, index) => {
      const shares = weights[index]!.map((column) => values[column]!);
      [1 - total(shares), ...shares].forEach((share, k) => (pool.plans[k]!.weight = share));
      pool.review();
    });
    const shared = [...this.shared.values()];
    const toleranceMw = 1e-8 * unitsOf(this.programme).toleranceMw;
    shared.forEach((row, index) => (row.traded = trades[index]!.some((column) => values[column]! > toleranceMw)));
    this.isBalanced = !shared.some((row) => row.traded);
    return outcome.solution;
  }
}
