import { eachPeriod, type Horizon } from './horizon.js';
import { Expression, type Bounds, type Programme } from './programme.js';

/** What each kind adds to, for one copy of a plant. */
export interface ModelContext<Plant = unknown> {
  programme: Programme;
  plant: Horizon & Plant;
  /** In currency over the horizon. */
  cost: Expression;
  /** For each period; interruptions count as supply. */
  supplyMw: Expression[];
  reserveMw: Expression[];
  /** For each period, the rows beside its balance that move with its demand. */
  demandRows: number[][];
  /** The same with the sums and rows of each place. */
  places: ModelContext<Plant>[];
  /** That of the asset's place, or the plant's own for an asset behind none. */
  at: (key: string) => ModelContext<Plant>;
}

export function createContext<Plant>(programme: Programme, plant: Horizon & Plant): ModelContext<Plant> {
  const sums = () => eachPeriod(plant, () => new Expression());
  const [cost, places] = [new Expression(), [] as ModelContext<Plant>[]];
  const at = (key: string): ModelContext<Plant> => places[plant.placeOf.get(key) ?? -1] ?? own;
  const create = () => {
    const demandRows = eachPeriod(plant, (): number[] => []);
    return { programme, plant, cost, supplyMw: sums(), reserveMw: sums(), demandRows, places, at };
  };
  const own = create();
  while (places.length < plant.places.length) places.push(create());
  return own;
}

export function evaluate({ columns, coefficients, constant }: Expression, values: Float64Array): number {
  return columns.reduce((sum, column, index) => sum + coefficients[index]! * values[column]!, constant);
}

/** The least (`side` −1) or the most (1) that an expression can be within its columns' bounds. */
export function extreme(bounds: Bounds, { columns, coefficients, constant }: Expression, side: 1 | -1): number {
  return columns.reduce((sum, column, index) => {
    const coefficient = coefficients[index]!;
    return sum + coefficient * (side * coefficient > 0 ? bounds.upper : bounds.lower)[column]!;
  }, constant);
}

export function readColumns(columns: number[], values: Float64Array): Float64Array {
  return new Float64Array(columns.length).map((_, t) => values[columns[t]!]!);
}
