import type { CaseFile } from '../case/case-file.js';
import { imbalancePrices } from '../assets/grid/physics.js';
import { resolveCase } from '../plant/resolve.js';
import { addPlant, type PlantModel, type PlantOptions } from '../programme/plant.js';
import type { ResolvedCase } from '../assets/registry.js';
import { evaluate, extreme } from '../parts/model-context.js';
import { Dimension, Expression, Programme, term } from '../parts/programme.js';
import { addPosition, deviatingFrom } from '../programme/position.js';
import { addCurves, addTrade, clearedAt, type CurveColumns } from '../bids/model.js';
import { hasPriceTrajectories, probabilitiesOf, trajectoryCase } from './cases.js';
import { objectiveOf, riskOf, type Risk } from './risk.js';

export interface TwoStageModel {
  programme: Programme;
  /** Undefined for an island, and where the case gives the position. */
  positionMw: Expression[] | undefined;
  /** Only for a case that bids; `positionMw` is then that of the first trajectory. */
  curves: CurveColumns | undefined;
  /** One copy for each trajectory. */
  plants: PlantModel[];
  /** The objective at these values, whatever those of the columns that stand for the tail. */
  costOf: (values: Float64Array) => number;
}

/** Rockafellar and Uryasev: CVaR is the least of v + E[(cost − v)⁺] / (1 − level) over all v. */
function addTailCost(programme: Programme, plants: PlantModel[], probabilities: number[], risk: Risk): void {
  const lowest = Math.min(...plants.map(({ cost }) => extreme(programme, cost, -1)));
  const highest = Math.max(...plants.map(({ cost }) => extreme(programme, cost, 1)));
  const threshold = programme.addColumn(lowest, highest, Dimension.money);
  programme.minimise(term(threshold), risk.cvarWeight);
  plants.forEach(({ cost, plant }, index) => {
    const excess = programme.addColumn(0, highest - lowest, Dimension.money);
    programme.addRow(plant.periods - 1, 0, term(excess).add(threshold).addExpression(cost, -1), Infinity);
    programme.minimise(term(excess), (risk.cvarWeight * probabilities[index]!) / (1 - risk.cvarLevel));
  });
}

/** Where a deviation costs nothing, a bid still says what the plant will do. */
const DEVIATION_TIE_COST = 1;

/** What is traded day-ahead, and each trajectory's connection to the grid. */
interface Market extends Pick<TwoStageModel, 'positionMw' | 'curves'> {
  /** What all trajectories pay alike. */
  cost: Expression;
  addGrid: (trajectory: number) => PlantOptions['addGrid'];
}

function addMarket(programme: Programme, caseFile: CaseFile, plants: ResolvedCase[]): Market | undefined {
  const { grid, periods, bidding } = caseFile;
  if (!grid || grid.positionMw !== undefined) return undefined;
  if (!bidding && !hasPriceTrajectories(caseFile)) {
    const position = addPosition(programme, resolveCase(caseFile), imbalancePrices(grid, periods));
    return { ...position, curves: undefined, addGrid: () => position.addGrid };
  }
  const pricePoints = bidding?.pricePoints ?? [0];
  const curves = addCurves(programme, pricePoints, plants);
  const positions = plants.map((plant) => clearedAt(pricePoints, curves, plant));
  const addGrid: Market['addGrid'] = (index) => (context) => {
    const imbalance = imbalancePrices(trajectoryCase(caseFile, caseFile.trajectories![index]).grid!, periods);
    context.cost.addExpression(addTrade(programme, positions[index]!, plants[index]!));
    return deviatingFrom(positions[index]!, plants[index]!, imbalance, DEVIATION_TIE_COST)(context);
  };
  return { positionMw: positions[0], curves: bidding && curves, cost: new Expression(), addGrid };
}

/** Position or bids, commitment and offers of reserve once, and everything else once for each trajectory. */
export function modelTwoStages(caseFile: CaseFile, trajectories: ResolvedCase[]): TwoStageModel {
  const programme = new Programme();
  const market = addMarket(programme, caseFile, trajectories);
  // A cost that all trajectories share moves their mean and their tail alike.
  if (market) programme.minimise(market.cost);

  const plants: PlantModel[] = [];
  for (const [index, plant] of trajectories.entries()) {
    const { commitment, offers } = plants[0] ?? {};
    plants.push(addPlant(programme, plant, { commitment, offers, addGrid: market?.addGrid(index) }));
  }
  const risk = riskOf(caseFile);
  const probabilities = probabilitiesOf(caseFile);
  plants.forEach(({ cost }, index) => programme.minimise(cost, (1 - risk.cvarWeight) * probabilities[index]!));
  if (risk.cvarWeight > 0) addTailCost(programme, plants, probabilities, risk);
  const costOf = (values: Float64Array) => {
    const outcomes = plants.map(({ cost }, index) => ({
      probability: probabilities[index]!,
      cost: evaluate(cost, values),
    }));
    return objectiveOf(outcomes, risk) + (market ? evaluate(market.cost, values) : 0);
  };
  return { programme, positionMw: market?.positionMw, curves: market?.curves, plants, costOf };
}
