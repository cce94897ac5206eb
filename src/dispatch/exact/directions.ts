import type { Bounds, ChainPlan, ExclusivePair, Programme, PairChain } from '../parts/programme.js';
import { copyBounds, type ConvexResult, type Solution } from './convex/solution.js';
import { unitsOf } from './convex/units.js';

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

export function chainsWith(programme: Programme, pairs: ExclusivePair[]): PairChain[] {
  const columns = new Set(pairs.map(([first]) => first));
  return programme.chains.filter((chain) => chain.pairs.some(([first]) => columns.has(first)));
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

/** Holds chains to the directions of their plans, and frees them where a plan is idle. */
export function followPlans(programme: Programme, bounds: Bounds, plans: Iterable<[PairChain, ChainPlan]>): Bounds {
  const narrowed = copyBounds(bounds);
  for (const [{ pairs }, { closed }] of plans) {
    for (const column of pairs.flat()) narrowed.upper[column] = programme.upper[column]!;
    for (const column of closed) narrowed.upper[column] = 0;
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
