import type { Bounds, ExclusivePair, Programme, StoreChain } from '../parts/programme.js';
import { copyBounds, type ConvexResult, type Solution } from './solution.js';
import type { StorePlan } from './store-plan.js';
import { unitsOf } from './units.js';

const OVERLAP_TOLERANCE = 1e-8;

/** A solution that keeps every rule, with the bounds that hold its discrete decisions. */
export interface Candidate {
  bounds: Bounds;
  solution: Solution;
}

export type Solve = (bounds: Bounds) => Promise<ConvexResult>;

export function brokenPairs(programme: Programme, values: Float64Array): ExclusivePair[] {
  const toleranceMw = OVERLAP_TOLERANCE * unitsOf(programme).toleranceMw;
  return programme.pairs.filter(([a, b]) => Math.min(values[a]!, values[b]!) > toleranceMw);
}

export function storesWith(programme: Programme, pairs: ExclusivePair[]): StoreChain[] {
  const columns = new Set(pairs.map(([first]) => first));
  return programme.stores.filter((store) => store.charge.some((column) => columns.has(column)));
}

/** Reopens both sides of every pair. */
export function openDirections(programme: Programme, bounds: Bounds): Bounds {
  const open = copyBounds(bounds);
  for (const pair of programme.pairs) for (const column of pair) open.upper[column] = programme.upper[column]!;
  return open;
}

/** Closes the smaller side of each pair. */
export function keepLargerSides(bounds: Bounds, pairs: ExclusivePair[], values: Float64Array): Bounds {
  const narrowed = copyBounds(bounds);
  for (const [a, b] of pairs) narrowed.upper[values[a]! < values[b]! ? a : b] = 0;
  return narrowed;
}

/** Holds stores to the directions of their plans, and frees them where a plan is idle. */
export function followPlans(programme: Programme, bounds: Bounds, plans: Iterable<[StoreChain, StorePlan]>): Bounds {
  const narrowed = copyBounds(bounds);
  for (const [{ charge, discharge }, { changeMwh }] of plans) {
    changeMwh.forEach((change, t) => {
      narrowed.upper[charge[t]!] = change < 0 ? 0 : programme.upper[charge[t]!]!;
      narrowed.upper[discharge[t]!] = change > 0 ? 0 : programme.upper[discharge[t]!]!;
    });
  }
  return narrowed;
}

/** Fixes the direction of broken pairs, round by round, until none is left. Undefined at a dead end. */
export async function dive(
  programme: Programme,
  solve: Solve,
  bounds: Bounds,
  solved?: Solution,
): Promise<Candidate | undefined> {
  const outcome: ConvexResult = solved ? { status: 'solved', solution: solved } : await solve(bounds);
  if (outcome.status !== 'solved') return undefined;
  const { solution } = outcome;
  const broken = brokenPairs(programme, solution.values);
  if (broken.length === 0) return { bounds, solution };
  return dive(programme, solve, keepLargerSides(bounds, broken, solution.values));
}
