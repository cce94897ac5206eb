import { total as sum } from '../../core/numbers.js';
import type { Lack } from '../parts/behaviour.js';
import { extreme, type ModelContext } from '../parts/model-context.js';
import { hasRamps } from '../parts/places.js';
import { Expression } from '../parts/programme.js';

export type LackColumns = Partial<Record<Lack, number>>[];

/** Lets one balance miss. `unusableMw` is supply that the bounds allow, and no asset is there to give. */
function addMisses(
  { programme, supplyMw }: ModelContext,
  demandMw: Float64Array,
  unusableMw: (t: number) => number,
  cost: (column: number, weight: number) => void,
): LackColumns {
  const needMw = (side: 1 | -1) => supplyMw.map((supply, t) => demandMw[t]! - extreme(programme, supply, side));
  const [leastNeedMw, mostNeedMw] = [needMw(1), needMw(-1)];
  const strainMw = leastNeedMw.map((mw, t) => mw + unusableMw(t));
  const [lowestMw, highestMw] = [Math.min(...strainMw), Math.max(...strainMw)];
  return leastNeedMw.map((leastMw, t) => {
    const supply = programme.addColumn(0, Math.max(0, mostNeedMw[t]!));
    const surplus = programme.addColumn(0, Math.max(0, -leastMw));
    supplyMw[t]!.add(supply).add(surplus, -1);
    // Storage can move a shortage in time; the tilt keeps it where it arises. Reserve gives way before supply does.
    const tilt = (strainMw[t]! - lowestMw) / (highestMw - lowestMw || 1);
    cost(supply, 1000 - tilt);
    cost(surplus, 1000 + tilt);
    return { supply, surplus };
  });
}

/**
 * Lets a plant's balances and reserve miss. Returns a column for each lack and period, of the plant and of each place,
 * and their sum by seriousness. A place misses only where no miss of the plant would do, even in every period.
 */
export function addLacks(context: ModelContext) {
  const { programme, plant, reserveMw } = context;
  const total = new Expression();
  const unusableMw = (t: number) => sum(plant.places.map((place) => place.highestMw[t]! - place.ceilingMw[t]!));
  const columns = addMisses(context, plant.demandMw, unusableMw, (column, weight) => total.add(column, weight));
  columns.forEach((lacks, t) => {
    lacks.reserve = programme.addColumn(0, plant.reserveMw[t]!);
    reserveMw[t]!.add(lacks.reserve);
    total.add(lacks.reserve);
  });
  const behindPlaces = plant.places.map((place, index) => {
    const reach = hasRamps(place) ? plant.periods : 1;
    const cost = (column: number, weight: number) => total.add(column, 3 * reach * weight);
    return addMisses(context.places[index]!, place.demandMw, () => 0, cost);
  });
  return { columns, behindPlaces, total };
}
