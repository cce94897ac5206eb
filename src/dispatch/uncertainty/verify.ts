import type { CaseFile } from '../case/case-file.js';
import { GRID_KEY } from '../assets/grid/fields.js';
import { COST_CATEGORIES } from '../result/names.js';
import type { CostBreakdown, SolvedResult } from '../result/result.js';
import type { Schedule } from '../result/schedule.js';
import { Inspection, valueAt, type Violation } from '../verify/inspection.js';
import { verifySchedule, type Verification } from '../verify/verify-schedule.js';
import { withPosition } from '../plant/imbalance.js';
import { probabilitiesOf, scheduledCase, trajectoryCase } from './cases.js';
import type { CostDistribution, UncertaintyResult } from '../result/uncertainty.js';
import { costDistribution, objectiveWeights, riskOf, weightedSum } from './risk.js';
import { bidShapeFault, checkBids } from './verify-bids.js';

const COST_TOLERANCE = 1e-9;

function weightedCosts(parts: readonly CostBreakdown[], weights: readonly number[]): CostBreakdown {
  const mean = (of: (costs: CostBreakdown) => number) => weightedSum(parts.map(of), weights);
  return {
    cash: mean((costs) => costs.cash),
    penalties: mean((costs) => costs.penalties),
    byCategory: Object.fromEntries(
      COST_CATEGORIES.map((name) => [name, mean((costs) => costs.byCategory[name])]),
    ) as CostBreakdown['byCategory'],
    byAsset: parts[0]!.byAsset.map(({ key }, index) => ({
      key,
      cash: mean((costs) => costs.byAsset[index]!.cash),
      penalties: mean((costs) => costs.byAsset[index]!.penalties),
    })),
  };
}

function shapeFault(caseFile: CaseFile, uncertainty: UncertaintyResult | undefined): string | undefined {
  const count = caseFile.trajectories!.length;
  if (!Array.isArray(uncertainty?.trajectories) || uncertainty.trajectories.length !== count) {
    return `the result must have a schedule for each of the ${count} trajectories`;
  }
  const { positionMw, scheduleTrajectory } = uncertainty;
  if (scheduleTrajectory !== null && !caseFile.trajectories![scheduleTrajectory]) {
    return 'scheduleTrajectory names no trajectory';
  }
  const isUsable =
    Array.isArray(positionMw) && positionMw.length === caseFile.periods && positionMw.every(Number.isFinite);
  return caseFile.grid && !isUsable ? 'positionMw must have a number for each period' : undefined;
}

/** The position is the one given, or within the grid's limits; a lone trajectory has no cause to deviate from it. */
function checkPosition(inspection: Inspection, positionMw: number[]): void {
  const { caseFile, schedule } = inspection;
  const { grid, trajectories } = caseFile;
  positionMw.forEach((mw, t) => {
    const loneFlowMw = trajectories!.length === 1 && !caseFile.bidding ? schedule[GRID_KEY]!.powerMw : undefined;
    const fixedMw = grid!.positionMw ?? loneFlowMw;
    const lowestMw = fixedMw === undefined ? -valueAt(grid!.exportLimitMw, t) : valueAt(fixedMw, t);
    const highestMw = valueAt(fixedMw ?? grid!.importLimitMw, t);
    inspection.limitsOf(GRID_KEY)('gridLimit', t, 'the day-ahead position in MW', mw, lowestMw, highestMw);
  });
}

function checkSharedDecisions(caseFile: CaseFile, schedule: Schedule, uncertainty: UncertaintyResult): Violation[] {
  const inspection = new Inspection(caseFile, uncertainty.trajectories[0]!.schedule);
  if (caseFile.grid) checkPosition(inspection, uncertainty.positionMw!);
  for (const { key } of caseFile.gasUnits) {
    uncertainty.trajectories.forEach((trajectory, index) => {
      const t = trajectory.schedule[key]!.on!.findIndex((on, period) => on !== schedule[key]!.on![period]);
      if (t >= 0) inspection.breach('gasState', key, t, `leaves the shared commitment in trajectory ${index}`);
    });
  }
  for (const { key } of (caseFile as Partial<CaseFile>).reserveProducts ?? []) {
    uncertainty.trajectories.forEach((trajectory, index) =>
      schedule[key]!.offeredMw!.forEach((mw, t) => {
        const what = `the offer of trajectory ${index} in MW, which all must share,`;
        inspection.limitsOf(key)('reserveOffer', t, what, trajectory.schedule[key]!.offeredMw![t]!, mw, mw);
      }),
    );
  }
  return inspection.violations;
}

function checkStatedCosts(
  uncertainty: UncertaintyResult,
  costs: number[],
  distribution: CostDistribution,
): Violation[] {
  const scale = Math.max(1, ...costs.map(Math.abs));
  const figures = [
    ...costs.map((cost, index) => [`the cost of trajectory ${index}`, uncertainty.trajectories[index]!.cost, cost]),
    ...Object.entries(distribution).map(([name, cost]) => [
      name,
      uncertainty[name as keyof CostDistribution],
      cost as number,
    ]),
  ] as [string, number, number][];
  return figures
    .filter(([, stated, cost]) => !(Math.abs(stated - cost) <= COST_TOLERANCE * scale))
    .map(([name, stated, cost]) => ({ rule: 'shape', message: `${name} is stated as ${stated}, but is ${cost}` }));
}

/**
 * Checks the schedule of each trajectory as an ordinary one, and that they share position or bids, and commitment. The costs
 * are weighted as the objective weighs the trajectories, so that they add up to it.
 */
export function verifyUncertain(
  caseFile: CaseFile,
  result: Pick<SolvedResult, 'schedule' | 'uncertainty' | 'bids'>,
): Verification {
  const unusable = (violations: Violation[]) => ({
    violations,
    totalCost: NaN,
    costs: new Inspection(caseFile, {}).costs(),
  });
  const fault = shapeFault(caseFile, result.uncertainty) ?? bidShapeFault(caseFile, result);
  if (fault) return unusable([{ rule: 'shape', message: fault }]);

  const uncertainty = result.uncertainty!;
  const verify = (ordinary: CaseFile, schedule: unknown, positionMw = uncertainty.positionMw) =>
    verifySchedule(withPosition(ordinary, positionMw), schedule);
  const checks = caseFile.trajectories!.map((trajectory, index) => {
    const stated = uncertainty.trajectories[index];
    return verify(trajectoryCase(caseFile, trajectory), stated?.schedule, caseFile.bidding && stated?.positionMw);
  });
  const violations = [
    ...verify(scheduledCase(caseFile, uncertainty), result.schedule).violations,
    ...checks.flatMap((check, index) =>
      check.violations.map((violation) => ({ ...violation, message: `trajectory ${index}: ${violation.message}` })),
    ),
  ];
  if (violations.some(({ rule }) => rule === 'shape')) return unusable(violations);

  const risk = riskOf(caseFile);
  const totals = checks.map(({ totalCost }) => totalCost);
  const outcomes = probabilitiesOf(caseFile).map((probability, index) => ({ probability, cost: totals[index]! }));
  violations.push(
    ...checkSharedDecisions(caseFile, result.schedule, uncertainty),
    ...(caseFile.bidding ? checkBids(caseFile, result.bids!, uncertainty) : []),
    ...checkStatedCosts(uncertainty, totals, costDistribution(outcomes, risk.cvarLevel)),
  );
  const costs = weightedCosts(
    checks.map((check) => check.costs),
    objectiveWeights(outcomes, risk),
  );
  return { violations, totalCost: costs.cash + costs.penalties, costs };
}
