import type { CaseFile } from '../case/case-file.js';
import { GRID_KEY } from '../assets/grid/fields.js';
import type { Schedule } from '../result/schedule.js';
import { measureSchedule } from '../plant/measure-schedule.js';
import { verifySchedule } from '../verify/verify-schedule.js';
import { imbalanceEnergy, withPosition } from '../plant/imbalance.js';
import { probabilitiesOf, trajectoryCase } from './cases.js';
import type { UncertaintyResult } from '../result/uncertainty.js';
import { costDistribution, riskOf } from './risk.js';

export interface Decisions extends Pick<UncertaintyResult, 'positionMw' | 'scheduleTrajectory'> {
  /** One for each trajectory. */
  schedules: Schedule[];
  /** One for each trajectory, where bids give each its own. */
  positionsMw?: number[][];
}

export function describeDecisions(
  caseFile: CaseFile,
  { schedules, positionsMw, ...shared }: Decisions,
): UncertaintyResult {
  const trajectories = probabilitiesOf(caseFile).map((probability, index) => {
    const positionMw = positionsMw?.[index] ?? shared.positionMw;
    const ordinary = withPosition(trajectoryCase(caseFile, caseFile.trajectories![index]), positionMw);
    const schedule = schedules[index]!;
    const flowMw = schedule[GRID_KEY]?.powerMw ?? [];
    const { shortMwh, longMwh } = imbalanceEnergy(flowMw, positionMw ?? [], caseFile.stepMinutes);
    return {
      probability,
      cost: verifySchedule(ordinary, schedule).totalCost,
      curtailedMwh: measureSchedule(ordinary, schedule).curtailment.total.curtailedMwh,
      imbalanceMwh: shortMwh + longMwh,
      ...(positionsMw && { positionMw: positionsMw[index] }),
      schedule,
    };
  });
  const risk = riskOf(caseFile);
  return { ...risk, ...costDistribution(trajectories, risk.cvarLevel), ...shared, trajectories };
}
