import type { CaseFile } from '../case/case-file.js';
import { describePeriod } from '../parts/calendar.js';
import type { BalancingRule } from '../parts/play.js';
import { withImbalancePrices, withPosition } from '../plant/imbalance.js';
import { resolveCase } from '../plant/resolve.js';
import { toSchedule } from '../plant/schedule.js';
import { stateAt, withState } from '../plant/state.js';
import { withReachableFinalSoc } from '../solve/reachable-end.js';
import { hasSchedule } from '../result/result.js';
import type { Schedule } from '../result/schedule.js';
import type { SolveOptions } from '../solve/solve-options.js';
import { solveCase } from '../solve/solve.js';
import { Play } from './play.js';
import { deliverReserve, soldAmounts, withOffersSold } from './sold-reserve.js';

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
  const soldMw = soldAmounts(actual, operation.schedule);
  const play = new Play(resolveCase(actual), balancing, soldMw);
  const soFar = () => toSchedule(play.actual, play.played);
  const warnings: string[] = [];
  play.follow(trading(operation.forecast, 0), operation.schedule);
  for (const { period, forecast } of operation.redispatches) {
    play.playUpTo(period);
    const { caseFile } = await withReachableFinalSoc(
      withState(
        withOffersSold(trading(forecast, period), operation.schedule, period),
        stateAt(actual, soFar(), period),
      ),
    );
    const result = await solveCase(caseFile, operation.solveOptions);
    if (hasSchedule(result)) play.follow(caseFile, result.schedule);
    else warnings.push(`The re-dispatch of ${describePeriod(actual, period)} found no schedule; the plan was kept.`);
  }
  play.playUpTo(actual.periods);
  const reserveShortfalls = await deliverReserve(play.actual, play.played, soldMw);
  return { play, schedule: soFar(), reserveShortfalls, warnings };
}
