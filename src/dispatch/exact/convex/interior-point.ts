import type { Bounds, Programme } from '../../parts/programme.js';
import { toSolution, type ConvexResult, type ShouldStop } from './solution.js';
import { toBoxProblem, type BoxProblem } from './box-problem.js';
import { Iterate } from './iterate.js';
import { chooseLayout, reorder, type Layout } from './layout.js';
import { Presolve } from './presolve.js';

const MAX_STEPS = 200;
const PATIENCE = 15;
const WANTED = { rowError: 1e-9, gap: 1e-10 };
// How many times the wanted errors may be accepted once the method makes no more progress.
const ACCEPTABLE = { rowError: 20, gap: 1e4 };
const PROVEN_ERROR = 1e-8;
/** From this many columns on, the first steps are bold. */
const BOLD = { columns: 40_000, steps: 60 };

type BoxResult = { status: 'infeasible' } | { status: 'solved' | 'unknown'; x: Float64Array; y: Float64Array };

function solveBox(problem: BoxProblem, layout: Layout, boldSteps: number, shouldStop: ShouldStop): BoxResult {
  const point = new Iterate(problem, layout);
  let best = { error: Infinity, step: 0, acceptable: false };
  let narrowest = { gap: Infinity, step: 0 };
  const [x, y] = [point.x.slice(), point.y.slice()];
  for (let step = 0; step < MAX_STEPS; step++) {
    const progress = point.measure();
    if (progress.provenError > PROVEN_ERROR) return { status: 'infeasible' };
    const [rowError, gap] = [progress.rowError / WANTED.rowError, progress.gap / WANTED.gap];
    const error = Math.max(rowError, gap);
    const acceptable = rowError <= ACCEPTABLE.rowError && gap <= ACCEPTABLE.gap;
    if (acceptable === best.acceptable ? error < best.error : acceptable) {
      best = { error, step, acceptable };
      x.set(point.x);
      y.set(point.y);
    }
    // Bold steps upset the rows while they close the gap, which is no stall.
    if (step < boldSteps && gap < narrowest.gap) narrowest = { gap, step };
    const idleSteps = step - (best.acceptable ? best.step : Math.max(best.step, narrowest.step));
    const stalled = Number.isNaN(error) || idleSteps > (best.acceptable ? 2 : PATIENCE);
    if (error <= 1 || stalled || shouldStop() || !point.step(shouldStop, step < boldSteps)) break;
  }
  if (!best.acceptable && boldSteps > 0 && !shouldStop()) return solveBox(problem, layout, 0, shouldStop);
  if (!best.acceptable) return { status: 'unknown', x, y };
  return { status: 'solved', x: (best.error <= 1 && point.purified(WANTED)) || x, y };
}

/** Solves a programme whose squares appear in no row, taking binaries as continuous and ignoring exclusive pairs. */
export function solveByInteriorPoint(programme: Programme, bounds: Bounds, shouldStop: ShouldStop): ConvexResult {
  const presolve = new Presolve(programme, bounds);
  if (presolve.infeasible) return { status: 'infeasible' };
  if (shouldStop()) return { status: 'unknown' };
  const problem = toBoxProblem(programme, presolve);
  const layout = chooseLayout(problem);
  reorder(problem, layout);
  const outcome = solveBox(problem, layout, problem.width.length < BOLD.columns ? 0 : BOLD.steps, shouldStop);
  if (outcome.status === 'infeasible') return outcome;

  const values = presolve.lower.slice();
  problem.sourceColumn.forEach((column, j) => {
    values[column] = outcome.x[j] === problem.width[j] ? presolve.upper[column]! : values[column]! + outcome.x[j]!;
  });
  const rowDuals = new Float64Array(programme.rowCount);
  problem.sourceRow.forEach((row, i) => (rowDuals[row] = outcome.y[i]!));
  const gradient = new Float64Array(programme.cost);
  for (const { column, of } of programme.squares) gradient[of]! += 2 * programme.cost[column]! * values[of]!;
  presolve.restoreDuals(rowDuals, gradient);
  if (outcome.status === 'unknown') return { status: 'unknown', rowDuals };
  return { status: 'solved', solution: toSolution(programme, bounds, values, rowDuals) };
}
