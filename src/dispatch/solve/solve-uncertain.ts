import type { ResolvedCase } from '../assets/registry.js';
import type { CaseFile, CaseTrajectory } from '../case/case-file.js';
import { resolveCase } from '../plant/resolve.js';
import { withHighs } from '../exact/convex/highs.js';
import { solveBySimplex } from '../exact/convex/simplex.js';
import type { ShouldStop, Solution } from '../exact/convex/solution.js';
import { fixWhole } from '../exact/states.js';
import { breakTies } from '../exact/ties.js';
import { negligibleCost } from '../exact/convex/units.js';
import { DEFAULT_TARGET_GAP_PERCENT } from '../exact/best-known.js';
import type { Finding, SolveRun } from './finding.js';
import { evaluate } from '../parts/model-context.js';
import { toSchedule } from '../plant/schedule.js';
import { readSetpoints } from '../programme/plant.js';
import type { Schedule } from '../result/schedule.js';
import { findWithinReach } from './find-within-reach.js';
import { solveExactly } from './solve-exactly.js';
import { verifySchedule } from '../verify/verify-schedule.js';
import { positionOf, withPosition } from '../plant/imbalance.js';
import { BranchAndBound } from '../uncertainty/branching.js';
import { trajectoryCase } from '../uncertainty/cases.js';
import { describeDecisions } from '../uncertainty/describe.js';
import { explainInfeasibility } from './explain-uncertain.js';
import { modelTwoStages, type TwoStageModel } from '../uncertainty/model.js';
import { solveRecourse } from '../uncertainty/recourse.js';
import { Relaxation } from '../uncertainty/relaxation.js';
import { riskOf } from '../uncertainty/risk.js';
import { clearBids } from '../bids/clearing.js';
import { finishBids } from '../uncertainty/finish-bids.js';
import { marketWarnings, roundingWarnings } from '../uncertainty/warnings.js';

/** A second or two for a small plant, in the measure of `Relaxation`. A stated target gap lifts it. */
const WORK_LIMIT = 1.5e8;
const TAIL_ONLY_WEIGHT = 0.99;
/** For many bids, proving the last tenth of a percent takes a third of the time, and rounding them costs more. */
const MANY_BIDS = { periodsOfTrajectories: 2000, targetGapPercent: 0.1 };

const VALVE_POINTS =
  'With trajectories, valve-point costs are counted but not avoided. The gap shows the most that this can have cost.';

/** With nothing unknown there is no cause to deviate, so the position is the flow and the problem the ordinary one. */
async function solveLoneTrajectory(run: SolveRun, plant: ResolvedCase): Promise<Finding> {
  const ordinary = trajectoryCase(run.caseFile, run.caseFile.trajectories![0]);
  const gasUnits = plant.gasUnits.map((unit) => ({ ...unit, valvePoint: undefined }));
  const found = await solveExactly({ ...run, caseFile: ordinary }, { ...plant, gasUnits });
  if (!('schedule' in found)) return found;
  const decisions = { schedules: [found.schedule], positionMw: positionOf(ordinary, found), scheduleTrajectory: 0 };
  return { ...found, uncertainty: describeDecisions(run.caseFile, decisions) };
}

/** The trajectory whose wind, sun and load are nearest to the case's own. */
function nearestTrajectory(caseFile: CaseFile): number {
  const numbersOf = (ordinary: CaseFile) => {
    const { demandMw, renewables } = resolveCase(ordinary);
    return [demandMw, ...renewables.map((plant) => plant.availableMw)].flatMap((values) => [...values]);
  };
  const own = numbersOf(caseFile);
  const distances = caseFile.trajectories!.map((trajectory) =>
    numbersOf(trajectoryCase(caseFile, trajectory)).reduce((sum, mw, index) => sum + (mw - own[index]!) ** 2, 0),
  );
  return distances.indexOf(Math.min(...distances));
}

/** The rest of the time limit is kept for the point forecast's schedule, which is the one that is shown and settled. */
const SEARCH_DEADLINE = 0.85;

/** Runs the search within a HiGHS model that lasts as long as it does. */
function searchTwoStages(run: SolveRun, model: TwoStageModel, shouldStop: ShouldStop) {
  const { programme } = model;
  const { targetGapPercent } = run.settings;
  const hasManyBids = model.curves && model.curves.length * model.plants.length > MANY_BIDS.periodsOfTrajectories;
  const usualGapPercent = hasManyBids ? MANY_BIDS.targetGapPercent : DEFAULT_TARGET_GAP_PERCENT;
  return withHighs(programme, programme, shouldStop, (lp) => {
    const relaxation = new Relaxation(lp, model, shouldStop);
    const search = new BranchAndBound(programme, relaxation, {
      targetGap: (targetGapPercent ?? usualGapPercent) / 100,
      squaresShare: hasManyBids ? 1 : 1 / 4,
      workLimit: targetGapPercent === undefined ? WORK_LIMIT : Infinity,
      onImprovement: (bestCost) =>
        run.report({ fraction: Math.min(0.9, relaxation.work / WORK_LIMIT), stage: 'branching', bestCost }),
    });
    search.search();
    const { lowerBound, convergence, isClosed } = search;
    return {
      best: search.bestWithOpenDirections(),
      lowerBound,
      convergence,
      iterations: relaxation.solves,
      converged: isClosed,
      costUnit: lp.units.cost,
    };
  });
}

async function withTiesBroken({ programme, costOf }: TwoStageModel, best: Solution, shouldStop: ShouldStop) {
  if (shouldStop()) return best.values;
  const bounds = fixWhole(programme, best.values);
  const { values } = await breakTies(programme, { bounds, solution: best }, solveBySimplex, shouldStop);
  // The tail's columns were set for squares that tangents had not quite met, so equal in the programme may not be equal.
  return costOf(values) <= best.cost + negligibleCost(programme) + 1e-9 * Math.abs(best.cost) ? values : best.values;
}

async function solveTwoStages(run: SolveRun, plants: ResolvedCase[]): Promise<Finding> {
  const { caseFile } = run;
  const shouldStop = run.stopwatch.until(SEARCH_DEADLINE);
  const model = modelTwoStages(caseFile, plants);
  const { best, ...effort } = await searchTwoStages(run, model, shouldStop);
  if (!best && effort.lowerBound === Infinity) {
    return {
      ...effort,
      provenInfeasible: true,
      converged: true,
      ...(await explainInfeasibility(caseFile, shouldStop)),
    };
  }
  if (!best) return { ...effort, provenInfeasible: false, remark: 'Try a longer time limit, or fewer trajectories.' };

  const values = await withTiesBroken(model, best, shouldStop);
  const setpoints = model.plants.map((plant) => readSetpoints(plant, values));
  const schedules = model.plants.map(({ plant }, index) => toSchedule(plant, setpoints[index]!));
  const nearest = nearestTrajectory(caseFile);
  const bid = caseFile.bidding && (await finishBids(caseFile, model, { values, nearest }, run.stopwatch.until(1)));
  const sharedMw = model.positionMw?.map((mw) => evaluate(mw, values) + 0) ?? positionOf(caseFile, { schedule: {} });
  const traded = (trajectory?: CaseTrajectory) => {
    const ordinary = trajectoryCase(caseFile, trajectory);
    const clearedMw = bid && clearBids(caseFile.bidding!.pricePoints, bid.bids, ordinary.grid!.sellPrice);
    return withPosition(ordinary, clearedMw ?? sharedMw);
  };
  const positionIn = (ordinary: CaseFile) => positionOf(ordinary, { schedule: {} });
  const cases = caseFile.trajectories!.map(traded);
  const own = await solveRecourse(traded(), setpoints[0]!, run.stopwatch.until(1));
  // A trajectory outside the tail then has next to no weight, so nothing has yet made its schedule a good one.
  const isTailOnly = riskOf(caseFile).cvarWeight > TAIL_ONLY_WEIGHT;
  for (const [index, ordinary] of cases.entries()) {
    if (!isTailOnly && !bid?.hasMoved[index]) continue;
    const other = await solveRecourse(ordinary, setpoints[0]!, run.stopwatch.until(1));
    const cost = (schedule: Schedule) => verifySchedule(ordinary, schedule).totalCost;
    if (other && cost(other) < cost(schedules[index]!)) schedules[index] = other;
  }
  const uncertainty = describeDecisions(caseFile, {
    schedules,
    positionsMw: bid && cases.map((ordinary) => positionIn(ordinary)!),
    positionMw: positionIn(own ? traded() : cases[nearest]!),
    scheduleTrajectory: own ? null : nearest,
  });
  const warnings = [...marketWarnings(caseFile), ...(bid?.warnings ?? [])];
  if (bid) warnings.push(...roundingWarnings(caseFile, best.cost, uncertainty));
  return { ...effort, schedule: own ?? schedules[nearest]!, uncertainty, bids: bid?.bids, warnings };
}

export async function solveUncertain(run: SolveRun): Promise<Finding> {
  const { trajectories, gasUnits } = run.caseFile;
  const plants = trajectories!.map((trajectory) => resolveCase(trajectoryCase(run.caseFile, trajectory)));
  let wasEased = false;
  const solve = (eased: ResolvedCase[]) => {
    wasEased = eased.some((plant, index) => plant !== plants[index]);
    return eased.length === 1 && !run.caseFile.bidding
      ? solveLoneTrajectory(run, eased[0]!)
      : solveTwoStages(run, eased);
  };
  let found = await findWithinReach(
    run,
    plants.map((plant) => [plant]),
    solve,
  );
  // The fastest returns of two trajectories may need different commitments. To find them together takes far longer.
  if (!('schedule' in found) && wasEased && gasUnits.some((unit) => unit.commitment)) {
    found = await findWithinReach(run, [plants], solve);
  }
  const warnings = gasUnits.some((unit) => unit.valvePoint) ? [VALVE_POINTS] : [];
  return { ...found, warnings: [...(found.warnings ?? []), ...warnings] };
}
