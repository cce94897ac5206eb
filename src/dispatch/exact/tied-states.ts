import { Expression, type Programme } from '../parts/programme.js';
import type { BestKnown } from './best-known.js';
import { branchAndCut } from './branch.js';
import { costOf, type Solution } from './convex/solution.js';
import { negligibleCost, unitsOf } from './convex/units.js';
import { dive, keepLargerSides } from './directions.js';
import { fixWhole } from './states.js';

/** Beyond these, the branching would take longer than the solve. */
const WORTH_BRANCHING = { columns: 600, nodes: 50 };

/** The solutions that cost no more and have the same squares, with the rule for ties as their objective. */
function noDearer(programme: Programme, { values, cost }: Solution): Programme {
  const tied = Object.assign(programme.copy(), { cost: programme.tieCost, constantCost: 0, squares: [] });
  for (const { column, of } of programme.squares) {
    for (const j of [column, of]) tied.lower[j] = tied.upper[j] = values[j]!;
  }
  const units = unitsOf(programme);
  const mwPerCost = units.powerMw / units.cost;
  const spent = new Expression();
  programme.cost.forEach((price, j) => spent.add(j, price * mwPerCost));
  tied.addRow(0, -Infinity, spent, (cost - programme.constantCost) * mwPerCost);
  return tied;
}

/** Takes other states where they cost the same and suit the rule for ties better. A square leaves its unit no such tie. */
export async function breakTiesOfStates(known: BestKnown): Promise<void> {
  const { programme, best, options } = known;
  if (!best || programme.columnCount > WORTH_BRANCHING.columns) return;
  if (programme.states.every(({ on }) => programme.squares.some((square) => on.includes(square.on ?? -1)))) return;
  const tied = noDearer(programme, best.solution);
  const toBeat = costOf(tied, best.solution.values) - 1e-3 * unitsOf(programme).powerMw;
  const ideal = Float64Array.from(tied.cost, (weight, j) => (weight > 0 ? tied.lower : tied.upper)[j]!);
  if (costOf(tied, ideal) > toBeat || options.shouldStop()) return;

  const outcome = await branchAndCut(tied, {
    pairs: programme.pairs,
    points: [],
    incumbent: best.solution.values,
    relativeGap: 0,
    maxNodes: WORTH_BRANCHING.nodes,
    shouldStop: options.shouldStop,
  });
  const values = outcome.status === 'infeasible' ? undefined : outcome.values;
  if (!values || costOf(tied, values) > toBeat) return;
  const states = fixWhole(programme, values);
  const used = programme.pairs.filter(([first, second]) => values[first]! + values[second]! > 0);
  const found = await dive(programme, known.solveWithin, keepLargerSides(states, used, values));
  if (found && found.solution.cost <= best.solution.cost + negligibleCost(programme)) known.best = found;
}
