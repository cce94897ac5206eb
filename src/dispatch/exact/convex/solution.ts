import type { Bounds, Programme } from '../../parts/programme.js';

export interface Solution {
  values: Float64Array;
  /** The cost of raising each row's bound by one, with all discrete decisions held. */
  rowDuals: Float64Array;
  cost: number;
}

/** `unknown`: stopped or stalled. Its duals, however poor, still prove a bound. */
export type ConvexResult =
  { status: 'solved'; solution: Solution } | { status: 'infeasible' } | { status: 'unknown'; rowDuals?: Float64Array };

export interface ShouldStop {
  (): boolean;
  /** Until the time limit. HiGHS is ended soon after that, whether it asks or not. */
  secondsLeft?: () => number;
}

/** For work that is worth the moment that it takes even when the time is up. It is still ended if it hangs. */
export function toTheEnd({ secondsLeft }: ShouldStop): ShouldStop {
  return Object.assign(() => false, { secondsLeft });
}

export function copyBounds({ lower, upper }: Bounds): Bounds {
  return { lower: lower.slice(), upper: upper.slice() };
}

/** Sets the squares among `values` to what they truly are, and costs them all. */
export function costOf(programme: Programme, values: Float64Array): number {
  for (const { column, of } of programme.squares) values[column] = values[of]! ** 2;
  let cost = programme.constantCost;
  for (let j = 0; j < values.length; j++) cost += programme.cost[j]! * values[j]!;
  return cost;
}

/** Puts values that a solver's tolerance left just outside their bounds onto them, and costs the squares truly. */
export function toSolution(programme: Programme, bounds: Bounds, raw: Float64Array, rowDuals: Float64Array): Solution {
  const values = raw.slice(0, programme.columnCount);
  for (let j = 0; j < values.length; j++)
    values[j] = Math.min(bounds.upper[j]!, Math.max(bounds.lower[j]!, values[j]!));
  return { values, rowDuals: rowDuals.slice(0, programme.rowCount), cost: costOf(programme, values) };
}
