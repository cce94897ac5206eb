import { closePlaces } from '../assets/place/model.js';
import { join, partsOf, type PlantColumns, type ResolvedCase, type Setpoints } from '../assets/registry.js';
import { eachPeriod } from '../parts/horizon.js';
import { createContext, type ModelContext } from '../parts/model-context.js';
import { Programme, type Expression } from '../parts/programme.js';

/** Where one copy of a plant lies in a programme. */
export interface PlantModel extends PlantColumns {
  plant: ResolvedCase;
  /** Not yet part of the objective: pass it to `programme.minimise`, with a weight if there are several copies. */
  cost: Expression;
  /** The rows that move with each period's demand, its balance first. */
  demandRows: number[][];
  /** The same for the demand behind each place. */
  placeRows: number[][][];
  /** Undefined for a period that asks for none. */
  reserveRows: (number | undefined)[];
}

export interface PlantOptions {
  /** States shared with other copies. */
  commitment?: PlantColumns['commitment'];
  /** Offers of reserve, shared likewise. */
  offers?: PlantColumns['offers'];
  /** Stands in for the connection: adds its cost to the context and returns the net import of each period. */
  addGrid?: (context: ModelContext<Pick<ResolvedCase, 'grid'>>) => Expression[];
  /** Adds further supply, reserve or cost before the balance is closed. */
  extend?: (context: ModelContext) => void;
}

export function addPlant(
  programme: Programme,
  plant: ResolvedCase,
  { extend, ...options }: PlantOptions = {},
): PlantModel {
  const context = createContext(programme, plant);
  // Filled kind by kind, so that each finds the columns of those before it.
  const columns = options as PlantColumns & PlantOptions;
  for (const model of partsOf('model')) Object.assign(columns, model.add(context, columns));
  extend?.(context);

  const placeRows = closePlaces(context, columns.places);
  const reserveRows: PlantModel['reserveRows'] = [];
  // Eq. 10.
  const demandRows = eachPeriod(plant, (t) => {
    const [demandMw, reserveMw] = [plant.demandMw[t]!, plant.reserveMw[t]!];
    if (reserveMw > 0) reserveRows[t] = programme.addCouplingRow(t, reserveMw, context.reserveMw[t]!, Infinity);
    return [programme.addCouplingRow(t, demandMw, context.supplyMw[t]!, demandMw), ...context.demandRows[t]!];
  });
  return { ...columns, plant, cost: context.cost, demandRows, placeRows, reserveRows };
}

/** The programme of an ordinary case: one plant at least cost. */
export function modelPlant(plant: ResolvedCase): { programme: Programme; model: PlantModel } {
  const programme = new Programme();
  const model = addPlant(programme, plant);
  programme.minimise(model.cost);
  return { programme, model };
}

export function readSetpoints(model: PlantModel, values: Float64Array): Setpoints {
  return join(partsOf('model').map((part) => part.read(model, values)));
}
