import type { CaseFile } from '../case/case-file.js';
import { imbalancePrices } from '../assets/grid/physics.js';
import { resolveCase } from '../plant/resolve.js';
import { addPlant, type PlantModel } from '../programme/plant.js';
import type { ResolvedCase } from '../assets/registry.js';
import { evaluate, extreme } from '../parts/model-context.js';
import { Dimension, Programme, term, type Expression } from '../parts/programme.js';
import { addPosition } from '../programme/position.js';
import { probabilitiesOf } from './cases.js';
import { objectiveOf, riskOf, type Risk } from './risk.js';

export interface TwoStageModel {
  programme: Programme;
  /** Undefined for an island, and where the case gives the position. */
  positionMw: Expression[] | undefined;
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

/** Position and commitment once, and everything else once for each trajectory. */
export function modelTwoStages(caseFile: CaseFile, trajectories: ResolvedCase[]): TwoStageModel {
  const { grid, periods } = caseFile;
  const programme = new Programme();
  const own = resolveCase(caseFile);
  const position =
    grid && grid.positionMw === undefined ? addPosition(programme, own, imbalancePrices(grid, periods)) : undefined;
  // A cost that all trajectories share moves their mean and their tail alike.
  if (position) programme.minimise(position.cost);

  const plants: PlantModel[] = [];
  for (const plant of trajectories) {
    plants.push(addPlant(programme, plant, { commitment: plants[0]?.commitment, addGrid: position?.addGrid }));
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
    return objectiveOf(outcomes, risk) + (position ? evaluate(position.cost, values) : 0);
  };
  return { programme, positionMw: position?.positionMw, plants, costOf };
}
