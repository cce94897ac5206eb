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

/**
 * The shares of the time limit by which the bound (or the mix of plans, which also leads to a schedule), the improving of
 * states and the search must be done. Prices and branching get the rest.
 */
const DEADLINE = { bound: 0.4, plans: 0.55, states: 0.85, search: 0.95 };
/** Above this gap, up to so many further searches follow. Each leaves this share of the progress to the next. */
const GOING_ON = { gap: 0.01, searches: 4, progress: 0.2, seedStep: 1_000_003 };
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
  const prices = finished.isDraft ? undefined : await readPrices(programme, model, finished, shouldStop);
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

type Found = SearchResult & { prices?: Prices };

const costFound = ({ convergence }: Found) => convergence.at(-1)?.bestCost ?? Infinity;

/** A later search as the continuation of an earlier. */
function joined(earlier: Found, later: Found, hasGained: boolean): Found {
  const offset = earlier.iterations + 1;
  const iterations = offset + later.iterations;
  const better = hasGained ? later.convergence.filter(({ bestCost }) => bestCost < costFound(earlier)) : [];
  const last = hasGained ? [] : [{ iteration: iterations, bestCost: costFound(earlier) }];
  return {
    ...(hasGained ? later : earlier),
    stoppedBy: later.stoppedBy,
    iterations,
    evaluations: earlier.evaluations + later.evaluations,
    convergence: [
      ...earlier.convergence,
      ...better.map((point) => ({ ...point, iteration: offset + point.iteration })),
      ...last,
    ],
  };
}

/** Searches, and while the gap stays wide and that pays, searches again from other random numbers. */
async function searchOn(run: SolveRun, method: SearchMethod, model: PlantModel, solver: ProgrammeSolver) {
  const { stopwatch, settings } = run;
  const [shouldStop, shouldWindUp] = [stopwatch.until(DEADLINE.search), stopwatch.until(DEADLINE.states)];
  const mayGoOn = settings.evaluations === undefined && settings.polish !== false;
  let found: Found | undefined;
  for (let attempt = 0; ; attempt++) {
    const before = found ? costFound(found) : Infinity;
    const onProgress = (share: number, cost = Infinity) => {
      const fraction = mayGoOn ? 1 - GOING_ON.progress ** attempt * (1 - (1 - GOING_ON.progress) * share) : share;
      const bestCost = Math.min(before, cost);
      run.report({ fraction, stage: 'searching', bestCost: bestCost < Infinity ? bestCost : undefined });
    };
    solver.options = { shouldStop, shouldWindUp, targetGapPercent: SEARCH_GAP_PERCENT };
    const seed = (run.seed + attempt * GOING_ON.seedStep) % 2 ** 32;
    const searched = await searchSchedule(model, solver, { method, seed, settings, attempt, onProgress });
    if (attempt === 0 && model.plant.reserveProducts.length > 0 && !hasRipples(model.plant)) {
      solver.options = { ...solver.options, targetGapPercent: OPTIMAL_GAP_PERCENT };
      if (!solver.best) await round(solver);
      await closeGap(solver, { ...RESERVE_BRANCHING, shouldWindUp });
    }
    const hasGained =
      !found || costFound(searched) < before - 10 * negligibleCost(solver.programme) - 1e-7 * Math.abs(before);
    const canAppraise = !hasRipples(model.plant) && (searched.setpoints || (solver.best && settings.polish !== false));
    const latest = hasGained && canAppraise ? await appraise(run, model, solver, searched) : searched;
    found = found ? joined(found, latest, hasGained) : latest;
    const cost = costFound(found);
    const isWide = cost - solver.lowerBound > GOING_ON.gap * Math.abs(cost) + 10 * negligibleCost(solver.programme);
    if (!mayGoOn || !isWide || !hasGained || attempt === GOING_ON.searches || shouldWindUp()) return found;
  }
}

/** The relaxation gives the bound, and the convex programme the polish and the prices. */
export async function solveBySearch(run: SolveRun, method: SearchMethod, plant: ResolvedCase): Promise<Finding> {
  const { stopwatch, settings } = run;
  if (plant.reserveProducts.length > 0 && settings.polish === false) {
    const found = await solveBySearch({ ...run, settings: { ...settings, polish: true } }, method, plant);
    return { ...found, warnings: [POLISHED_FOR_RESERVE, ...(found.warnings ?? [])] };
  }
  const { programme, model } = modelPlant(plant);
  const solver = new ProgrammeSolver(programme, {
    shouldStop: stopwatch.until(DEADLINE.bound),
    shouldHurry: stopwatch.until(DEADLINE.plans),
  });
  run.report({ fraction: 0, stage: 'bounding' });
  await relax(solver);
  if (solver.infeasible) return { ...(await diagnose(run, plant, solver)), iterations: 0 };

  const found = await searchOn(run, method, model, solver);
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
    warnings: hasRipples(plant) ? [RIPPLES] : [],
  };
}
