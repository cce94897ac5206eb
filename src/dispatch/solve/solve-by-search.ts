import type { ResolvedCase } from '../assets/registry.js';
import { dive } from '../exact/directions.js';
import { holdChoices } from '../exact/hold.js';
import { closeGap } from '../exact/outer-approximation.js';
import { readPrices, type Prices } from '../exact/prices.js';
import { relax } from '../exact/relax.js';
import { round } from '../exact/rounding.js';
import { ProgrammeSolver } from '../exact/solve-programme.js';
import { negligibleCost, unitsOf } from '../exact/convex/units.js';
import { explainInfeasible } from '../explain/shortfalls.js';
import { toSchedule } from '../plant/schedule.js';
import { modelPlant, readSetpoints, type PlantModel } from '../programme/plant.js';
import { OPTIMAL_GAP_PERCENT } from '../result/result.js';
import {
  hasRipples,
  SEARCH_GAP_PERCENT,
  searchSchedule,
  type SearchMethod,
  type SearchResult,
} from '../search/index.js';
import type { Finding, FoundNothing, SolveRun } from './finding.js';

/** The shares of the time limit by which the bound, and then the search, must be done. Prices and branching get the rest. */
const DEADLINE = { bound: 0.4, search: 0.95 };
const MAX_NODES_FOR_PROOF = 1000;

/** Branching for a tighter bound is counted in work, not in time, so that it repeats exactly. */
const BRANCHING = { maxColumns: 1500, maxNodes: 50, maxRounds: 3 };

/** Genes carry no reserve, so its lots and the states that they need are settled by a short branching. */
const RESERVE_BRANCHING = { maxNodes: 200, maxRounds: 3 };

const POLISHED_FOR_RESERVE = 'Reserve is chosen by the polish, so the polish was used although it was switched off.';
const RIPPLES =
  'The lower bound leaves out the valve-point costs, so the gap is overstated, and there are no marginal prices.';

/**
 * Prices the best dispatch with the search's choices, and then tightens the bound against it. With the polish, that
 * dispatch with its ties broken becomes the schedule.
 */
async function appraise(run: SolveRun, model: PlantModel, solver: ProgrammeSolver, found: SearchResult) {
  const { programme } = solver;
  const { setpoints, cost = Infinity } = found;
  const shouldStop = run.stopwatch.until(1);
  const polishes = run.settings.polish !== false;
  const isAsCheap = (other = Infinity) => other <= cost + 10 * negligibleCost(programme) + 1e-7 * Math.abs(cost);
  solver.options = { shouldStop, targetGapPercent: OPTIMAL_GAP_PERCENT };
  if (setpoints && !(solver.best && isAsCheap(solver.best.solution.cost)) && !shouldStop()) {
    solver.offer(await dive(programme, solver.solveWithin, holdChoices(programme, model, setpoints)));
  }
  const finished = await solver.finish(model.demandRows.flat());
  if (finished.status !== 'solved') return found;
  const prices = await readPrices(programme, model, finished, shouldStop);
  if (programme.columnCount <= BRANCHING.maxColumns) await closeGap(solver, BRANCHING);
  const { values, cost: bestCost } = finished.solution;
  if (!polishes || !isAsCheap(bestCost)) return { ...found, prices };
  // A search that was stopped early may not have seen it.
  const last = bestCost < cost - 10 * negligibleCost(programme) ? [{ iteration: found.iterations + 1, bestCost }] : [];
  const effort = { iterations: found.iterations + last.length, convergence: [...found.convergence, ...last] };
  return { ...found, ...effort, setpoints: readSetpoints(model, values), prices };
}

/** Tells a case that has no schedule from a search that missed it. */
async function diagnose(
  run: SolveRun,
  plant: ResolvedCase,
  solver: ProgrammeSolver,
): Promise<Omit<FoundNothing, 'iterations'>> {
  const shouldStop = run.stopwatch.until(1);
  solver.options = { shouldStop };
  await round(solver);
  if (!solver.best) await closeGap(solver, { maxNodes: MAX_NODES_FOR_PROOF });
  if (solver.infeasible) return explainInfeasible(run.caseFile, plant, shouldStop);
  const remark = solver.best
    ? 'One does exist: try the method EXACT, another seed or more evaluations.'
    : 'Try the method EXACT or a longer time limit.';
  return { provenInfeasible: false, converged: false, remark };
}

/** The relaxation gives the bound, and the convex programme the polish and the prices. Branching gives a schedule only for reserve. */
export async function solveBySearch(run: SolveRun, method: SearchMethod, plant: ResolvedCase): Promise<Finding> {
  const { stopwatch, seed, settings } = run;
  const sellsReserve = plant.reserveProducts.length > 0;
  if (sellsReserve && settings.polish === false) {
    const found = await solveBySearch({ ...run, settings: { ...settings, polish: true } }, method, plant);
    return { ...found, warnings: [POLISHED_FOR_RESERVE, ...(found.warnings ?? [])] };
  }
  const { programme, model } = modelPlant(plant);
  const solver = new ProgrammeSolver(programme, { shouldStop: stopwatch.until(DEADLINE.bound) });
  run.report({ fraction: 0, stage: 'bounding' });
  await relax(solver);
  if (solver.infeasible) return { ...(await diagnose(run, plant, solver)), iterations: 0 };

  solver.options = { shouldStop: stopwatch.until(DEADLINE.search), targetGapPercent: SEARCH_GAP_PERCENT };
  const onProgress = (fraction: number, bestCost?: number) => run.report({ fraction, stage: 'searching', bestCost });
  const searched = await searchSchedule(model, solver, { method, seed, settings, onProgress });
  const isRippled = hasRipples(plant);
  if (sellsReserve && !isRippled) {
    solver.options = { ...solver.options, targetGapPercent: OPTIMAL_GAP_PERCENT };
    if (!solver.best) await round(solver);
    await closeGap(solver, RESERVE_BRANCHING);
  }
  const canAppraise = !isRippled && (searched.setpoints || (solver.best && settings.polish !== false));
  const found: SearchResult & { prices?: Prices } = canAppraise
    ? await appraise(run, model, solver, searched)
    : searched;
  const { setpoints, iterations, evaluations, convergence, prices } = found;
  if (!setpoints) return { ...(await diagnose(run, plant, solver)), iterations, evaluations };
  return {
    schedule: toSchedule(plant, setpoints),
    lowerBound: solver.lowerBound,
    costUnit: unitsOf(programme).cost,
    iterations,
    evaluations,
    convergence,
    converged: found.stoppedBy === 'converged',
    prices,
    warnings: isRippled ? [RIPPLES] : [],
  };
}
