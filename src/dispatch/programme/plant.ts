import type { ResolvedCase } from '../plant/resolved.js';
import type { Setpoints } from '../plant/schedule.js';
import { addCommitment, type CommitmentColumns } from '../assets/gas/commitment.js';
import { createContext, eachPeriod, type ModelContext } from '../parts/model-context.js';
import { addGasUnit } from '../assets/gas/model.js';
import { addGrid } from '../assets/grid/model.js';
import { addInterruptions } from '../assets/interruptible/model.js';
import { Programme, type Expression, type StoreChain } from '../parts/programme.js';
import { addLink, addRenewable } from '../assets/renewable/model.js';
import { addStorageUnit } from '../assets/storage/model.js';

/** Where one copy of a plant lies in a programme. */
export interface PlantModel {
  plant: ResolvedCase;
  /** Not yet part of the objective: pass it to `programme.minimise`, with a weight if there are several copies. */
  cost: Expression;
  gridMw: Expression[];
  commitment: CommitmentColumns;
  gasMw: number[][];
  renewableMw: number[][];
  stores: StoreChain[];
  interruptedMw: number[][];
  linkRows: number[][];
  /** The rows that move with each period's demand: its balance, then the limit on its interruptions if it has one. */
  demandRows: number[][];
}

export interface PlantOptions {
  /** States shared with other copies. */
  commitment?: CommitmentColumns;
  /** Stands in for `addGrid`: adds its cost to the context and returns the net import of each period. */
  addGrid?: (context: ModelContext) => Expression[];
  /** Adds further supply, reserve or cost before the balance is closed. */
  extend?: (context: ModelContext) => void;
}

export function addPlant(programme: Programme, plant: ResolvedCase, options: PlantOptions = {}): PlantModel {
  const context = createContext(programme, plant);
  const commitment = options.commitment ?? addCommitment(programme, plant);
  const gridMw = (options.addGrid ?? addGrid)(context);
  const gasMw = plant.gasUnits.map((unit, index) => addGasUnit(context, unit, commitment[index]));
  const renewableMw = plant.renewables.map((source) => addRenewable(context, source));
  const linkRows = plant.links.map((link) => addLink(context, link, renewableMw));
  const stores = plant.storageUnits.map((unit) => addStorageUnit(context, unit));
  const { columns: interruptedMw, totalRows } = addInterruptions(context);
  options.extend?.(context);

  // Eq. 10.
  const demandRows = eachPeriod(plant, (t) => {
    const [demandMw, reserveMw] = [plant.demandMw[t]!, plant.reserveMw[t]!];
    if (reserveMw > 0) programme.addCouplingRow(t, reserveMw, context.reserveMw[t]!, Infinity);
    const balance = programme.addCouplingRow(t, demandMw, context.supplyMw[t]!.addExpression(gridMw[t]!), demandMw);
    return [balance, ...totalRows.slice(t, t + 1)];
  });
  const { cost } = context;
  return { plant, cost, gridMw, commitment, gasMw, renewableMw, stores, interruptedMw, linkRows, demandRows };
}

/** The programme of an ordinary case: one plant at least cost. */
export function modelPlant(plant: ResolvedCase): { programme: Programme; model: PlantModel } {
  const programme = new Programme();
  const model = addPlant(programme, plant);
  programme.minimise(model.cost);
  return { programme, model };
}

export function evaluate(expression: Expression, values: Float64Array): number {
  const { columns, coefficients, constant } = expression;
  return columns.reduce((sum, column, index) => sum + coefficients[index]! * values[column]!, constant);
}

export function readSetpoints(model: PlantModel, values: Float64Array): Setpoints {
  const read = (columns: number[]) => new Float64Array(columns.length).map((_, t) => values[columns[t]!]!);
  const gasOn = model.plant.gasUnits.map(({ out }, index) => {
    const states = model.commitment[index];
    return states ? Uint8Array.from(read(states.on), Math.round) : out.map((isOut) => 1 - isOut);
  });
  return {
    gridMw: Float64Array.from(model.gridMw, (flow) => evaluate(flow, values)),
    gasMw: model.gasMw.map((columns, index) => read(columns).map((mw, t) => mw * gasOn[index]![t]!)),
    gasOn,
    renewableMw: model.renewableMw.map(read),
    storageMw: model.stores.map(({ charge, discharge }) => read(discharge).map((mw, t) => mw - values[charge[t]!]!)),
    interruptedMw: model.interruptedMw.map(read),
  };
}
