import type { ResolvedCase } from '../assets/registry.js';
import { createContext, type ModelContext } from '../parts/model-context.js';
import { eachPeriod } from '../parts/horizon.js';
import type { GridPlant } from '../assets/grid/physics.js';
import { addGrid } from '../assets/grid/model.js';
import { term, type Expression, type Programme } from '../parts/programme.js';

/** A day-ahead position that is a decision of its own, apart from the flow. */
export interface PositionModel {
  positionMw: Expression[];
  /** Of the position at the day-ahead prices. Not yet part of the objective. */
  cost: Expression;
  /** For `addPlant`: a flow that pays the imbalance prices for its deviation from the position. */
  addGrid: (context: ModelContext<GridPlant>) => Expression[];
}

/** A flow that pays the imbalance prices for its deviation from a position, which lies within the limits of `dayAhead`. */
export function deviatingFrom(
  positionMw: Expression[],
  dayAhead: GridPlant,
  imbalance: { buy: Float64Array; sell: Float64Array },
  /** In the rule for ties, of each MW. */
  tieCost = 0,
): PositionModel['addGrid'] {
  return ({ programme, plant, cost }) =>
    eachPeriod(plant, (t) => {
      const [importMw, exportMw] = [plant.grid.importLimitMw[t]!, plant.grid.exportLimitMw[t]!];
      const short = programme.addColumn(0, importMw + dayAhead.grid.exportLimitMw[t]!);
      const long = programme.addColumn(0, exportMw + dayAhead.grid.importLimitMw[t]!);
      programme.tieCost[short] = programme.tieCost[long] = tieCost;
      if (imbalance.sell[t]! > imbalance.buy[t]!) programme.pairs.push([short, long]);
      cost.add(short, imbalance.buy[t]! * plant.stepHours).add(long, -imbalance.sell[t]! * plant.stepHours);
      const flowMw = term(short).add(long, -1).addExpression(positionMw[t]!);
      programme.addRow(t, -exportMw, flowMw, importMw);
      return flowMw;
    });
}

/** `dayAhead` gives the day-ahead prices and the limits of the position. */
export function addPosition(
  programme: Programme,
  dayAhead: ResolvedCase,
  imbalance: { buy: Float64Array; sell: Float64Array },
): PositionModel {
  const market = createContext(programme, dayAhead);
  const positionMw = addGrid(market);
  return { positionMw, cost: market.cost, addGrid: deviatingFrom(positionMw, dayAhead, imbalance) };
}
