// A model's forecasts of the last weeks, made again from what a forecast reads. So no earlier forecast need be kept.
import { indices } from '../data/statistics.js';
import type { TargetState } from '../features/target-state.js';
import { medianOf, quantileReader } from '../models/quantiles.js';
import type { FittedQuantiles, Task } from './fitted-quantiles.js';

export const REPLAY_DAYS = 28;
const LONGEST_LEAD_DAYS = 7;

export const [lowOf, highOf] = [quantileReader(0.1), quantileReader(0.9)];

/** A period that was forecast and has since been observed. */
export interface Outcome {
  index: number;
  actual: number;
  /** At FITTED_LEVELS, before widening. */
  fitted: Float64Array;
  low: number;
  median: number;
  high: number;
}

export interface ReplayedDay {
  daysAgo: number;
  task: Task;
  outcomes: Outcome[];
}

export function outcomeOf(index: number, actual: number, fitted: Float64Array): Outcome {
  return { index, actual, fitted, low: lowOf(fitted), median: medianOf(fitted), high: highOf(fitted) };
}

/** The days that follow the forecast's lead, on each earlier day, oldest first and as far as they have been observed. */
export function replayTasks({ target, issue, start }: Task, { axis, lastKnown }: TargetState) {
  const lead = Math.min(start - issue, LONGEST_LEAD_DAYS * axis.perDay);
  return indices(REPLAY_DAYS)
    .map((day) => {
      const daysAgo = REPLAY_DAYS - day;
      const then = issue - daysAgo * axis.perDay;
      const periods = Math.min(axis.perDay, issue - then - lead);
      return { daysAgo, task: { target, issue: then, start: then + lead, periods } };
    })
    .filter(({ task }) => task.periods > 0 && lastKnown[task.issue - axis.perDay]! >= 0)
    .filter(({ task }) => lastKnown[task.start + task.periods - 1]! >= task.start);
}

/** Leaves out the night, and periods without an actual or without an input. */
export function outcomesOf(state: TargetState, task: Task, fitted: FittedQuantiles, hasInputs: Uint8Array): Outcome[] {
  return fitted.flatMap((quantiles, period) => {
    const index = task.start + period;
    const actual = state.actual[index]!;
    return Number.isNaN(actual) || !hasInputs[index] || state.isNight(index, task.issue)
      ? []
      : outcomeOf(index, actual, quantiles);
  });
}

/** Twilight is nearly always inside the band, and would hide a band that is too narrow by day. */
const TWILIGHT_SHARE = 0.05;

/** For each outcome, the factor by which the 10–90% band must be widened to hold it. */
export function neededWidenings({ target, profile }: TargetState, issue: number, outcomes: Outcome[]): number[] {
  return outcomes
    .filter(({ index }) => target.kind !== 'PV' || profile.envelope(index, issue) >= TWILIGHT_SHARE)
    .map(({ actual, low, median, high }) =>
      !target.signed && actual <= 0 && median <= 0
        ? 0
        : Math.abs((actual - median) / ((actual < median ? low : high) - median)) || 0,
    );
}
