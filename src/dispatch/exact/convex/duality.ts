import type { ChainPlan, Programme, PairChain } from '../../parts/programme.js';

// Given away on every priced term, so that huge duals that cancel cannot lift a bound by their rounding errors.
const ROUNDING = 16 * Number.EPSILON;

/** Takes `dual` times the row's coefficients off the columns' costs. */
export function priceRow(programme: Programme, row: number, dual: number, costs: Float64Array): void {
  const { rowStart, rowColumns, rowCoefficients } = programme;
  for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) costs[rowColumns[k]!]! -= dual * rowCoefficients[k]!;
}

/** Prices every row into the costs. A dual whose sign does not fit its row counts as 0. */
export function lagrangian(programme: Programme, rowDuals: Float64Array): { costs: Float64Array; constant: number } {
  const costs = new Float64Array(programme.cost);
  const { lower, upper, rowStart, rowColumns, rowCoefficients } = programme;
  let constant = programme.constantCost;
  for (let row = 0; row < programme.rowCount; row++) {
    const dual = rowDuals[row]!;
    const payment = dual * (dual > 0 ? programme.rowLower[row]! : programme.rowUpper[row]!);
    if (dual === 0 || !Number.isFinite(payment)) continue;
    let size = Math.abs(payment);
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      size += Math.abs(dual * rowCoefficients[k]!) * Math.max(-lower[rowColumns[k]!]!, upper[rowColumns[k]!]!);
    }
    constant += payment - ROUNDING * size;
    priceRow(programme, row, dual, costs);
  }
  return { costs, constant };
}

/** The least of Σ costs·columns within the bounds. Spoils `costs`. */
function leastInBox(programme: Programme, costs: Float64Array): number {
  const { lower, upper } = programme;
  let least = 0;
  for (const { column, of } of programme.squares) {
    const quadratic = costs[column]!;
    const linear = costs[of]!;
    if (quadratic <= 0) continue;
    const best = Math.min(upper[of]!, Math.max(lower[of]!, -linear / (2 * quadratic)));
    least += (quadratic * best + linear) * best;
    costs[column] = costs[of] = 0;
  }
  for (let j = 0; j < costs.length; j++) least += costs[j]! * (costs[j]! > 0 ? lower[j]! : upper[j]!);
  return least;
}

/**
 * Weak duality: whatever the prices on the rows, no solution costs less than the cheapest way to run each column at
 * those prices. So this bound rests on arithmetic alone, not on a solver having converged.
 */
export function dualBound(programme: Programme, rowDuals: Float64Array): number {
  const { costs, constant } = lagrangian(programme, rowDuals);
  return constant + leastInBox(programme, costs);
}

export interface PricedChains {
  bound: number;
  plans: Map<PairChain, ChainPlan>;
}

const lastPlans = new WeakMap<PairChain, { upper: number[]; costs: number[]; plan: ChainPlan | undefined }>();

/** Bounding and rounding ask for the plans at the same prices, which for a fleet takes as long as a solve. */
function planAt(chain: PairChain, costs: Float64Array, programme: Programme): ChainPlan | undefined {
  const last = lastPlans.get(chain);
  if (last?.upper === programme.upper && chain.columns.every((j, k) => costs[j] === last.costs[k])) return last.plan;
  const plan = chain.cheapestPlan(costs, programme);
  lastPlans.set(chain, { upper: programme.upper, costs: chain.columns.map((j) => costs[j]!), plan });
  return plan;
}

/**
 * The same bound, but the given chains keep their own rows and their rule of one direction a period, and each finds its
 * best plan at the prices. This is far tighter where a relaxed battery would burn power by doing both at once.
 */
export function priceChains(
  programme: Programme,
  rowDuals: Float64Array,
  chains: PairChain[],
  shouldStop: () => boolean,
): PricedChains | undefined {
  const outerDuals = rowDuals.slice();
  for (const chain of chains) for (const row of chain.rows) outerDuals[row] = 0;
  const { costs, constant } = lagrangian(programme, outerDuals);
  const plans = new Map<PairChain, ChainPlan>();
  let bound = constant;
  for (const chain of chains) {
    const plan = shouldStop() ? undefined : planAt(chain, costs, programme);
    if (!plan) return undefined;
    plans.set(chain, plan);
    bound += plan.lowerBound;
    for (const column of chain.columns) costs[column] = 0;
  }
  return { bound: bound + leastInBox(programme, costs), plans };
}
