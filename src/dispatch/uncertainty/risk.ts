import type { CaseFile } from '../case/case-file.js';
import { riskSchema } from '../case/uncertainty.js';
import type { CostDistribution } from '../result/uncertainty.js';

export type Risk = NonNullable<CaseFile['risk']>;

export interface WeightedCost {
  probability: number;
  cost: number;
}

const PROBABILITY_TOLERANCE = 1e-9;

export function riskOf(caseFile: CaseFile): Risk {
  return caseFile.risk ?? riskSchema.parse({});
}

/** Each outcome's share of the worst 1 − `level` of probability; the one on the edge counts in part. */
function tailWeights(outcomes: readonly WeightedCost[], level: number): number[] {
  const weights = outcomes.map(() => 0);
  let left = 1;
  for (const index of [...outcomes.keys()].sort((a, b) => outcomes[b]!.cost - outcomes[a]!.cost)) {
    weights[index] = Math.min(left, outcomes[index]!.probability / (1 - level));
    left -= weights[index];
  }
  return weights;
}

/** The weights under which the mean cost is the objective, (1 − w)·expected cost + w·CVaR. */
export function objectiveWeights(outcomes: readonly WeightedCost[], { cvarWeight, cvarLevel }: Risk): number[] {
  return tailWeights(outcomes, cvarLevel).map(
    (tail, index) => (1 - cvarWeight) * outcomes[index]!.probability + cvarWeight * tail,
  );
}

export function weightedSum(values: readonly number[], weights: readonly number[]): number {
  return values.reduce((sum, value, index) => sum + value * weights[index]!, 0);
}

export function objectiveOf(outcomes: readonly WeightedCost[], risk: Risk): number {
  const costs = outcomes.map(({ cost }) => cost);
  return weightedSum(costs, objectiveWeights(outcomes, risk));
}

function costAtLevel(outcomes: readonly WeightedCost[], level: number): number {
  const rising = outcomes.toSorted((a, b) => a.cost - b.cost);
  let covered = 0;
  return (rising.find(({ probability }) => (covered += probability) >= level - PROBABILITY_TOLERANCE) ?? rising.at(-1)!)
    .cost;
}

export function costDistribution(outcomes: readonly WeightedCost[], cvarLevel: number): CostDistribution {
  const costs = outcomes.map(({ cost }) => cost);
  const probabilities = outcomes.map(({ probability }) => probability);
  const expectedCost = weightedSum(costs, probabilities);
  const squares = costs.map((cost) => (cost - expectedCost) ** 2);
  return {
    expectedCost,
    standardDeviation: Math.sqrt(weightedSum(squares, probabilities)),
    minCost: Math.min(...costs),
    medianCost: costAtLevel(outcomes, 0.5),
    maxCost: Math.max(...costs),
    valueAtRisk: costAtLevel(outcomes, cvarLevel),
    tailCost: weightedSum(costs, tailWeights(outcomes, cvarLevel)),
  };
}
