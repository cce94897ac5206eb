import { userError } from '../../core/errors.js';
import { countAssets } from '../case/asset-references.js';
import type { ResolvedCase } from '../assets/registry.js';
import { readPrices } from '../exact/prices.js';
import { ProgrammeSolver } from '../exact/solve-programme.js';
import { explainInfeasible } from '../explain/shortfalls.js';
import type { Finding, SolveRun } from './finding.js';
import { modelPlant, readSetpoints } from '../programme/plant.js';
import { toSchedule } from '../plant/schedule.js';
import { searchSchedule } from '../search/index.js';
import { unitsOf } from '../exact/convex/units.js';

// With no schedule by this share of the time limit, the rest goes to a short search, so that there is one to return.
const LAST_CALL = 0.8;
/** The shares of the time limit by which a bound from plans, and then the improving of states, must be done. */
const DEADLINE = { bound: 0.55, states: 0.9 };
const RESCUE_EVALUATIONS = 500;
// For a fleet, proving the last tenth of a percent can take a hundred times as long as all the rest.
const FLEET = { assets: 50, targetGapPercent: 0.1 };

function declineValvePoints(plant: ResolvedCase): void {
  const index = plant.gasUnits.findIndex((unit) => unit.valvePoint);
  if (index < 0) return;
  const message = `The method EXACT cannot solve the valve-point costs of "${plant.gasUnits[index]!.key}"; use PBIL (--method pbil).`;
  throw userError('UNSUPPORTED', message, `gasUnits[${index}].valvePoint`);
}

export async function solveExactly(run: SolveRun, plant: ResolvedCase): Promise<Finding> {
  declineValvePoints(plant);
  const { stopwatch } = run;
  const [atLastCall, atLimit] = [stopwatch.until(LAST_CALL), stopwatch.until(1)];
  const { programme, model } = modelPlant(plant);
  const costUnit = unitsOf(programme).cost;
  const isFleet = countAssets(run.caseFile) >= FLEET.assets;
  const solver: ProgrammeSolver = new ProgrammeSolver(programme, {
    shouldStop: Object.assign(() => (solver.best ? atLimit() : atLastCall()), { secondsLeft: atLimit.secondsLeft }),
    shouldHurry: stopwatch.until(DEADLINE.bound),
    shouldWindUp: stopwatch.until(DEADLINE.states),
    targetGapPercent: run.settings.targetGapPercent ?? (isFleet ? FLEET.targetGapPercent : undefined),
    persistent: run.settings.targetGapPercent !== undefined,
    onProgress: (stage, bestCost) => run.report({ fraction: stopwatch.shareOfLimitUsed, stage, bestCost }),
  });
  const outcome = await solver.solve({ pricedRows: model.demandRows.flat() });
  const { iterations, lowerBound, convergence } = outcome;

  if (outcome.status === 'solved') {
    const schedule = toSchedule(plant, readSetpoints(model, outcome.solution.values));
    const prices = outcome.isDraft ? undefined : await readPrices(programme, model, outcome, atLimit);
    return { schedule, lowerBound, costUnit, iterations, convergence, converged: solver.isClosed, prices };
  }
  if (outcome.status === 'infeasible') {
    return { ...(await explainInfeasible(run.caseFile, plant, atLimit)), iterations };
  }

  const settings = { evaluations: RESCUE_EVALUATIONS };
  solver.options = { shouldStop: atLimit };
  const rescue = await searchSchedule(model, solver, { method: 'pbil', seed: run.seed, settings });
  const effort = { iterations, evaluations: rescue.evaluations, converged: false };
  if (!rescue.setpoints) return { ...effort, provenInfeasible: false, remark: 'Try a longer time limit.' };
  return {
    ...effort,
    schedule: toSchedule(plant, rescue.setpoints),
    lowerBound,
    costUnit,
    convergence: [{ iteration: iterations, bestCost: rescue.cost! }],
    warnings: ['The exact method had no schedule when it stopped; this one comes from a short PBIL search.'],
  };
}
