import { describePeriod } from '../parts/calendar.js';
import type { CaseFile } from '../case/case-file.js';
import { resolveCase } from '../plant/resolve.js';
import { hasSchedule } from '../result/result.js';
import { toSchedule, type Schedule } from '../plant/schedule.js';
import type { SolveOptions } from '../solve/solve-options.js';
import { solveCase } from '../solve/solve.js';
import { withImbalancePrices, withPosition } from '../plant/imbalance.js';
import { withReachableFinalSoc } from '../plant/redispatch.js';
import { stateAt, withState } from '../plant/state.js';
import type { BalancingRule } from '../parts/offers.js';
import { nothingPlayed, play, toPlan } from './play.js';
import { withoutPlanningMargins } from './played-case.js';

/** Fresh forecasts from which the rest of the day is planned again, from the state that the plant is in by then. */
export interface Redispatch {
  period: number;
  /** From that period to the end. */
  forecast: CaseFile;
}

export interface Operation {
  /** The plan, and the ordinary case that it is for. */
  forecast: CaseFile;
  schedule: Schedule;
  positionMw: number[] | null;
  /** Holds the position. */
  actual: CaseFile;
  balancing: BalancingRule;
  /** In order of time. */
  redispatches: readonly Redispatch[];
  solveOptions?: SolveOptions;
}

/** Runs the plant through the actual day. */
export async function operate(operation: Operation) {
  const { actual, positionMw, balancing } = operation;
  const trading = (forecast: CaseFile, period: number) =>
    withPosition(withImbalancePrices(forecast).caseFile, positionMw && positionMw.slice(period));
  const plant = resolveCase(withoutPlanningMargins(actual));
  const played = nothingPlayed(plant);
  const warnings: string[] = [];
  let plan = toPlan(trading(operation.forecast, 0), operation.schedule, 0);
  let reached = 0;
  for (const { period, forecast } of operation.redispatches) {
    play(plant, plan, { from: reached, to: period }, balancing, played);
    reached = period;
    const state = stateAt(actual, toSchedule(plant, played), period);
    const { caseFile } = withReachableFinalSoc(withState(trading(forecast, period), state));
    const result = await solveCase(caseFile, operation.solveOptions);
    if (hasSchedule(result)) plan = toPlan(caseFile, result.schedule, period);
    else warnings.push(`The re-dispatch of ${describePeriod(actual, period)} found no schedule; the plan was kept.`);
  }
  play(plant, plan, { from: reached, to: plant.periods }, balancing, played);
  return { played, schedule: toSchedule(plant, played), plant, warnings };
}
