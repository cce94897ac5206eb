import { Programme, type Bounds } from '../parts/programme.js';
import { solveConvex } from './convex/convex.js';
import { dive, openDirections, type Candidate } from './directions.js';
import { lagrangian } from './convex/duality.js';
import { copyBounds, toSolution, type ShouldStop, type Solution } from './convex/solution.js';
import { negligibleCost, unitsOf } from './convex/units.js';

/** Prices this close, as a share of a typical one, are equal. Away from a bound the margin grows, for solvers' noise. */
const EQUAL = { atBound: 1e-7, inside: 1e-4 };

/**
 * The same solution with the duals of the programme that holds no direction, if that is no cheaper. Directions were then
 * chosen between equals, and duals that hold them would hide the others. `relaxed` saves a solve where there are no states.
 */
export async function withOpenDirections(
  programme: Programme,
  best: Candidate,
  shouldStop: ShouldStop,
  relaxed?: Solution,
): Promise<Candidate> {
  if (programme.pairs.every((pair) => pair.every((j) => best.bounds.upper[j] === programme.upper[j]))) return best;
  const bounds = openDirections(programme, best.bounds);
  if (!relaxed || programme.isDiscrete) {
    const result = await solveConvex(programme, bounds, shouldStop);
    relaxed = result.status === 'solved' ? result.solution : undefined;
  }
  const { cost } = best.solution;
  if (!relaxed || cost - relaxed.cost > negligibleCost(programme) + 1e-9 * Math.abs(cost)) return best;
  return { bounds, solution: { ...best.solution, rowDuals: relaxed.rowDuals } };
}

/** The solutions that cost the same: whatever has a price at the solution's duals stays where it is. */
function equallyCheap(programme: Programme, { bounds, solution: { values, rowDuals } }: Candidate) {
  const units = unitsOf(programme);
  const isFree = (price: number, unit: number, room: number) =>
    Math.abs(price) * unit <=
    (units.typicalCost || Infinity) * Math.max(EQUAL.atBound, EQUAL.inside * Math.min(1, room / unit));
  const objective = { cost: programme.tieCost, constantCost: 0, squares: [] };
  const rows = { rowLower: programme.rowLower.slice(), rowUpper: programme.rowUpper.slice() };
  const face = Object.assign(new Programme(), programme, objective, rows) as Programme;
  const free = openDirections(programme, bounds);
  const hold = (j: number) => (free.lower[j] = free.upper[j] = values[j]!);
  lagrangian(programme, rowDuals).costs.forEach((price, j) => {
    if (!isFree(price, units.column[j]!, Math.min(values[j]! - free.lower[j]!, free.upper[j]! - values[j]!))) hold(j);
  });
  for (const { column, of } of programme.squares) [column, of].forEach(hold);
  // A side that stays in use leaves the other no choice.
  const inUse = (j: number) => free.lower[j]! > EQUAL.atBound * units.powerMw;
  for (const pair of programme.pairs) if (pair.some(inUse)) pair.filter((j) => !inUse(j)).forEach(hold);
  rowDuals.forEach((price, row) => {
    const [lowest, sum, highest] = [face.rowLower[row]!, programme.rowSum(row, values), face.rowUpper[row]!];
    const stays = lowest === highest || !isFree(price, units.row[row]!, Math.min(sum - lowest, highest - sum));
    face.rowLower[row] = stays ? sum : Math.min(lowest, sum);
    face.rowUpper[row] = stays ? sum : Math.max(highest, sum);
  });
  return { face, free };
}

/** Of the solutions that have the same states and cost, the one of least tie cost. It keeps the duals, which fit all. */
export async function breakTies(
  programme: Programme,
  best: Candidate,
  solve: typeof solveConvex,
  shouldStop: ShouldStop,
): Promise<Solution> {
  const { values, rowDuals } = best.solution;
  const { face, free } = equallyCheap(programme, best);
  const present = face.cost.reduce((sum, cost, j) => sum + cost * values[j]!, 0);
  const tolerance = 1e-7 * unitsOf(programme).powerMw + 1e-9 * Math.abs(present);
  const within = async (bounds: Bounds) => {
    const found = (await dive(face, (next) => solve(face, next, shouldStop), bounds))?.solution;
    return found && found.cost <= present + tolerance
      ? toSolution(programme, programme, found.values, rowDuals)
      : undefined;
  };
  // Where losing energy helps the rule, open directions may lead astray; those of the solution itself never do.
  const held = () => {
    const bounds = copyBounds(free);
    for (const [a, b] of programme.pairs) {
      const idle = values[a]! < values[b]! ? a : b;
      bounds.upper[idle] = values[idle]!;
    }
    return bounds;
  };
  return (await within(free)) ?? (await within(held())) ?? best.solution;
}
