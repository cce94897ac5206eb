import type { Bounds, ChainPlan, ExclusivePair, Programme, PairChain } from '../parts/programme.js';
import { copyBounds, type ConvexResult, type Solution } from './convex/solution.js';
import { unitsOf } from './convex/units.js';

const OVERLAP_TOLERANCE = 1e-8;
const NEARLY_WHOLE = 1e-6;
const FLEET = { chains: 200, unsettledShare: 0.2, loss: 1e-4 };

/** A solution that keeps every rule, with the bounds that hold its discrete decisions. */
export interface Candidate {
  bounds: Bounds;
  solution: Solution;
  /** Only parts of it were solved: it may not be the cheapest within its bounds, and its duals are not its own. */
  isDraft?: boolean;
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

/** Fixes the integers that are not whole at the number below, which may leave room for others; if all are whole, those. */
function roundDown(bounds: Bounds, open: number[], values: Float64Array, tolerance: number): Bounds {
  const narrowed = copyBounds(bounds);
  const broken = open.filter((j) => Math.abs(values[j]! - Math.round(values[j]!)) > NEARLY_WHOLE);
  for (const j of broken.length > 0 ? broken : open) {
    narrowed.lower[j] = narrowed.upper[j] = Math.max(bounds.lower[j]!, Math.floor(values[j]! + tolerance));
  }
  return narrowed;
}

/**
 * In a fleet of which only a few chains are left to settle, solves for those while the others stay, if that costs next
 * to nothing. It keeps the duals, which a solve with so much held would not have.
 */
async function settleFew(programme: Programme, solve: Solve, bounds: Bounds, last: Solution, broken: ExclusivePair[]) {
  if (programme.chains.length < FLEET.chains) return undefined;
  const unsettled = new Set(chainsWith(programme, broken));
  if (unsettled.size > FLEET.unsettledShare * programme.chains.length) return undefined;
  const held = copyBounds(bounds);
  for (const chain of programme.chains) {
    if (!unsettled.has(chain)) for (const j of chain.columns) held.lower[j] = held.upper[j] = last.values[j]!;
  }
  const outcome = await solve(held);
  const isCheap = outcome.status === 'solved' && outcome.solution.cost - last.cost <= FLEET.loss * Math.abs(last.cost);
  return isCheap ? { ...outcome.solution, rowDuals: last.rowDuals } : undefined;
}

/** Fixes the direction of broken pairs and then the integers, round by round. Undefined at a dead end. */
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
  if (broken.length > 0) {
    const narrowed = keepLargerSides(bounds, broken, solution.values);
    return dive(programme, solve, narrowed, await settleFew(programme, solve, narrowed, solution, broken));
  }
  const open = programme.integers.filter((j) => bounds.lower[j]! < bounds.upper[j]!);
  if (open.length === 0) return { bounds, solution };
  const nearest = roundDown(bounds, open, solution.values, NEARLY_WHOLE);
  const rounded = await solve(nearest);
  if (rounded.status === 'solved') return dive(programme, solve, nearest, rounded.solution);
  // What was taken for a whole number may have been truly short of it.
  return rounded.status === 'infeasible'
    ? dive(programme, solve, roundDown(bounds, open, solution.values, 0))
    : undefined;
}
