import type { ResolvedCase } from './case/resolved.js';
import { closeGap } from './exact/outer-approximation.js';
import { readPrices } from './exact/prices.js';
import { relax } from './exact/relax.js';
import { round } from './exact/rounding.js';
import { ProgrammeSolver } from './exact/solve-programme.js';
import { fixStates } from './exact/states.js';
import { explainInfeasible } from './explain/shortfalls.js';
import type { Finding, FoundNothing, SolveRun } from './finding.js';
import { modelPlant } from './model/plant.js';
import { toSchedule, type Setpoints } from './schedule.js';
import { searchSchedule, type SearchMethod } from './search/index.js';

/** The shares of the time limit by which the bound, and then the search, must be done. Prices get the rest. */
const DEADLINE = { bound: 0.4, search: 0.95 };
const MAX_NODES_FOR_PROOF = 1000;

type Modelled = ReturnType<typeof modelPlant>;

/** The prices of the best dispatch that keeps the schedule's on and off states. */
async function pricesOf(run: SolveRun, { programme, model }: Modelled, bounder: ProgrammeSolver, found: Setpoints) {
  const shouldStop = run.stopwatch.until(1);
  let solver = bounder;
  if (programme.states.length > 0) {
    solver = new ProgrammeSolver(programme, { shouldStop });
    await solver.complete(fixStates(programme, (chain) => found.gasOn[model.commitment.indexOf(chain)]!));
  } else {
    solver.options = { shouldStop };
    await round(solver);
  }
  const outcome = await solver.finish(model.balanceRows);
  return outcome.status === 'solved' ? readPrices(programme, model, outcome, shouldStop) : undefined;
}

/** Tells a case that has no schedule from a search that missed it. */
async function diagnose(
  run: SolveRun,
  plant: ResolvedCase,
  solver: ProgrammeSolver,
): Promise<Omit<FoundNothing, 'iterations'>> {
  const shouldStop = run.stopwatch.until(1);
  solver.options = { shouldStop, secondsLeft: run.stopwatch.secondsLeft };
  await round(solver);
  if (!solver.best) await closeGap(solver, MAX_NODES_FOR_PROOF);
  if (solver.infeasible) return explainInfeasible(run.caseFile, plant, shouldStop);
  const remark = solver.best
    ? 'One does exist: try the method EXACT, another seed or more evaluations.'
    : 'Try the method EXACT or a longer time limit.';
  return { provenInfeasible: false, converged: false, remark };
}

/** The search sees only the case. The relaxation beside it gives the bound and the prices, never a schedule. */
export async function solveBySearch(run: SolveRun, method: SearchMethod, plant: ResolvedCase): Promise<Finding> {
  const { stopwatch, seed, settings } = run;
  const modelled = modelPlant(plant);
  const bounder = new ProgrammeSolver(modelled.programme, { shouldStop: stopwatch.until(DEADLINE.bound) });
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

  const { lowerBound } = bounder;
  const hasValvePoints = plant.gasUnits.some((unit) => unit.valvePoint);
  const prices = hasValvePoints ? undefined : await pricesOf(run, modelled, bounder, setpoints);
  return {
    schedule: toSchedule(plant, setpoints),
    lowerBound,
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
