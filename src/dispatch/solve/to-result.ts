import { userError } from '../../core/errors.js';
import type { Finding, FoundNothing, FoundSchedule, SolveRun } from './finding.js';
import { scheduledCase } from '../uncertainty/cases.js';
import { OPTIMAL_GAP_PERCENT, type DispatchResult, type SolvedResult, type UnsolvedResult } from '../result/result.js';
import { DISPATCH_ENGINE_VERSION } from './settings.js';
import { verifyResult } from './verify-result.js';
import { UNPRICED_PLACE } from '../view/places.js';
import { measureSetpoints } from '../plant/measure-schedule.js';
import { partsOf } from '../assets/registry.js';
import { resolveCase } from '../plant/resolve.js';
import { fromSchedule } from '../plant/schedule.js';

/** In the unit of cost. Without it a total of exactly zero could never be called optimal. */
const NEGLIGIBLE_GAP = 1e-5;
const MAX_SHORTFALLS_TOLD = 5;

function describeRun({ method, seed, caseFile, stopwatch }: SolveRun, finding: Finding, warnings: string[]) {
  const { stoppedBy } = stopwatch.replay;
  const cutShort = { timeLimit: 'The time limit cut the solve short.', cancelled: 'The solve was cancelled.' };
  return {
    method,
    seed,
    engineVersion: DISPATCH_ENGINE_VERSION,
    currency: caseFile.currency,
    solveMs: Math.round(stopwatch.elapsedMs * 10) / 10,
    iterations: finding.iterations,
    evaluations: finding.evaluations ?? 0,
    stoppedBy: stoppedBy ?? (finding.converged ? ('converged' as const) : ('iterationLimit' as const)),
    replay: stopwatch.replay,
    warnings: [...warnings, ...(finding.warnings ?? []), ...(stoppedBy ? [cutShort[stoppedBy]] : [])],
  };
}

function withheld(fault: string): Error {
  return userError('VERIFICATION_FAILED', `The schedule failed its check and was withheld: ${fault}.`);
}

function solved(run: SolveRun, found: FoundSchedule, warnings: string[]): SolvedResult {
  const { schedule, uncertainty, prices, costUnit } = found;
  const { violations, totalCost, costs } = verifyResult(run.caseFile, found);
  if (violations[0]) throw withheld(violations[0].message);
  // A schedule may use the limits' tolerance, and so undercut the bound by a hair; by more, one of the two is wrong.
  const turnover = Object.values(costs.byCategory).reduce((sum, cost) => sum + Math.abs(cost), 0);
  if (!(found.lowerBound <= totalCost + 1e-3 * Math.max(1, costUnit) + 1e-6 * turnover)) {
    throw withheld(`its cost of ${totalCost} is below the proven bound of ${found.lowerBound}`);
  }
  const lowerBound = Math.min(found.lowerBound, totalCost);
  const gap = totalCost - lowerBound;
  const isNegligible = gap <= NEGLIGIBLE_GAP * costUnit;
  const gapPercent =
    Math.abs(totalCost) > 1e-9 * costUnit ? (100 * gap) / Math.abs(totalCost) : isNegligible ? 0 : null;
  const plant = uncertainty ? resolveCase(scheduledCase(run.caseFile, uncertainty)) : run.plant;
  const setpoints = fromSchedule(plant, schedule);
  const measures = measureSetpoints(plant, setpoints);
  const kinds = measures.curtailment.total.noUseMwh > 0 ? partsOf('explanation') : [];
  const curtailing = kinds.flatMap((kind) => kind.curtailmentWarnings?.(plant, setpoints, measures.curtailment) ?? []);
  const unpriced = { valuePerMw: null, savingOfOneMoreMw: null };
  return {
    status: isNegligible || (gapPercent ?? Infinity) <= OPTIMAL_GAP_PERCENT ? 'OPTIMAL' : 'FEASIBLE',
    totalCost,
    lowerBound,
    gap,
    gapPercent,
    ...describeRun(run, found, [...warnings, ...curtailing]),
    costs,
    schedule,
    ...measures,
    links: measures.links.map((link, index) => ({ ...link, ...(prices?.links[index] ?? unpriced) })),
    places: measures.places.map((place, index) => ({ ...place, ...(prices?.places[index] ?? UNPRICED_PLACE) })),
    marginalPrices: prices?.marginalPrices ?? null,
    convergence: found.convergence,
    ...(uncertainty && { uncertainty }),
    ...(found.bids && { bids: found.bids }),
  };
}

function unsolved(run: SolveRun, nothing: FoundNothing, warnings: string[]): UnsolvedResult {
  const { provenInfeasible, shortfalls = [], remark } = nothing;
  const untold = shortfalls.length - MAX_SHORTFALLS_TOLD;
  const lines = [
    provenInfeasible
      ? 'No schedule can meet the limits.'
      : 'No schedule was found, which does not prove that none exists.',
    ...shortfalls.slice(0, MAX_SHORTFALLS_TOLD).map((shortfall) => shortfall.message),
    ...(untold > 0 ? [`There ${untold === 1 ? 'is 1 more shortfall' : `are ${untold} more shortfalls`}.`] : []),
    ...(remark ? [remark] : []),
  ];
  return {
    status: provenInfeasible ? 'INFEASIBLE' : 'NO_SCHEDULE_FOUND',
    explanation: lines.join('\n'),
    ...describeRun(run, nothing, warnings),
    shortfalls,
  };
}

/** The one way from a method to a result: a schedule is verified here, and its costs are the verifier's. */
export function toResult(run: SolveRun, finding: Finding, warnings: string[]): DispatchResult {
  return 'schedule' in finding ? solved(run, finding, warnings) : unsolved(run, finding, warnings);
}
