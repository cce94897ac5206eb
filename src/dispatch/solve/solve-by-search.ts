import type { ResolvedCase } from '../plant/resolved.js';
import { dive } from '../exact/directions.js';
import { holdDecisions } from '../exact/hold.js';
import { closeGap } from '../exact/outer-approximation.js';
import { readPrices } from '../exact/prices.js';
import { relax } from '../exact/relax.js';
import { round } from '../exact/rounding.js';
import { ProgrammeSolver } from '../exact/solve-programme.js';
import { explainInfeasible } from '../explain/shortfalls.js';
import type { Finding, FoundNothing, SolveRun } from './finding.js';
import { modelPlant, type PlantModel } from '../programme/plant.js';
import { OPTIMAL_GAP_PERCENT } from '../result/result.js';
import { toSchedule, type Setpoints } from '../plant/schedule.js';
import { searchSchedule, type SearchMethod } from '../search/index.js';
import { unitsOf } from '../exact/units.js';

/** The shares of the time limit by which the bound, and then the search, must be done. Prices and branching get the rest. */
const DEADLINE = { bound: 0.4, search: 0.95 };
const MAX_NODES_FOR_PROOF = 1000;

/** Branching for a tighter bound is counted in work, not in time, so that it repeats exactly. */
const BRANCHING = { maxColumns: 1500, maxNodes: 50, maxRounds: 3 };

/** Prices the best dispatch that keeps the schedule's states and directions, and then tightens the bound against it. */
async function appraise(run: SolveRun, model: PlantModel, solver: ProgrammeSolver, found: Setpoints) {
  const { programme } = solver;
  const shouldStop = run.stopwatch.until(1);
  solver.options = { shouldStop, targetGapPercent: OPTIMAL_GAP_PERCENT };
  if (!solver.best && !shouldStop()) {
    solver.offer(await dive(programme, solver.solveWithin, holdDecisions(programme, model, found)));
  }
  const outcome = await solver.finish(model.demandRows.flat());
  if (outcome.status !== 'solved') return undefined;
  const prices = await readPrices(programme, model, outcome, shouldStop);
  if (programme.columnCount <= BRANCHING.maxColumns) await closeGap(solver, BRANCHING);
  return prices;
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

/** The search sees only the case. The exact solver beside it gives the bound and the prices, never a schedule. */
export async function solveBySearch(run: SolveRun, method: SearchMethod, plant: ResolvedCase): Promise<Finding> {
  const { stopwatch, seed, settings } = run;
  const { programme, model } = modelPlant(plant);
  const bounder = new ProgrammeSolver(programme, { shouldStop: stopwatch.until(DEADLINE.bound) });
  run.report({ fraction: 0, stage: 'bounding' });
  await relax(bounder);
  if (bounder.infeasible) return { ...(await diagnose(run, plant, bounder)), iterations: 0 };

  const { setpoints, iterations, evaluations, convergence, stoppedBy } = searchSchedule(plant, {
    method,
    seed,
    settings,
    shouldStop: stopwatch.until(DEADLINE.search),
    onProgress: (fraction, bestCost) => run.report({ fraction, stage: 'searching', bestCost }),
  });
  if (!setpoints) return { ...(await diagnose(run, plant, bounder)), iterations, evaluations };

  const hasValvePoints = plant.gasUnits.some((unit) => unit.valvePoint);
  const prices = hasValvePoints ? undefined : await appraise(run, model, bounder, setpoints);
  return {
    schedule: toSchedule(plant, setpoints),
    lowerBound: bounder.lowerBound,
    costUnit: unitsOf(programme).cost,
    iterations,
    evaluations,
    convergence,
    converged: stoppedBy === 'converged',
    prices,
    warnings: hasValvePoints
      ? [
          'The lower bound leaves out the valve-point costs, so the gap is overstated, and there are no marginal prices.',
        ]
      : [],
  };
}
