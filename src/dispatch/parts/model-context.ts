import type { ResolvedCase } from '../plant/resolved.js';
import { Expression, type Programme } from './programme.js';

/** What each family of constraints adds to, for one copy of a plant. */
export interface ModelContext {
  programme: Programme;
  plant: ResolvedCase;
  /** In currency over the horizon. */
  cost: Expression;
  /** For each period; interruptions count as supply. */
  supplyMw: Expression[];
  reserveMw: Expression[];
}

export function eachPeriod<Value>(plant: ResolvedCase, make: (period: number) => Value): Value[] {
  const values: Value[] = [];
  for (let t = 0; t < plant.periods; t++) values.push(make(t));
  return values;
}

export function createContext(programme: Programme, plant: ResolvedCase): ModelContext {
  const sums = () => eachPeriod(plant, () => new Expression());
  return { programme, plant, cost: new Expression(), supplyMw: sums(), reserveMw: sums() };
}
