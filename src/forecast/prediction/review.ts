// What a model's recent errors teach: the weight of the linear expert, the width of the band, and whether it still wins.
import { clamp } from '../../core/numbers.js';
import { quantilesOf, summarize } from '../data/statistics.js';
import type { TargetState } from '../features/target-state.js';
import { medianOf } from '../models/quantiles.js';
import type { LinearForecasts } from './linear-expert.js';
import { neededWidenings, outcomeOf, type ReplayedDay } from './replay.js';
import type { Baseline } from './scores.js';

/** Recent errors count as much as what was assumed before them once there are this many days of them. */
const PRIOR_DAYS = { weight: 28, band: 5 };
const BAND_LIMITS = [0.4, 5] as const;
/** Errors come in spells, so four weeks hold about 50 independent ones. A band that holds 41 of them holds 80% of new ones. */
const BAND_SHARE = 0.815;
const MIN_BAND_PERIODS = 20;
/** A baseline wins if, over one of these spans, its RMSE is clearly lower, and by more than chance would make it. */
const RACE_DAYS = [7, 14, 28];
const CLEAR_RATIO = 1.1;
const STANDARD_ERRORS = 3;

/** Moves the network's quantiles, so that their median goes a share of the way to the linear forecast. */
export function combined(fitted: Float64Array, linear: number | undefined, weight: number): Float64Array {
  const shift = weight * ((linear ?? NaN) - medianOf(fitted));
  return Number.isFinite(shift) ? fitted.map((value) => value + shift) : fitted;
}

export function combinedDay(day: ReplayedDay, linear: LinearForecasts, weight: number): ReplayedDay {
  const outcomes = day.outcomes.map(({ index, actual, fitted }) =>
    outcomeOf(index, actual, combined(fitted, linear[index - day.task.start]?.[day.daysAgo], weight)),
  );
  return { ...day, outcomes };
}

/** The weight with the least absolute error on these days, drawn towards one half. */
export function linearWeight(days: ReplayedDay[], linear: LinearForecasts): number {
  const pairs = days
    .flatMap(({ daysAgo, task, outcomes }) =>
      outcomes.map(({ index, actual, median }) => {
        const gap = (linear[index - task.start]?.[daysAgo] ?? NaN) - median;
        return { best: (actual - median) / gap, size: Math.abs(gap) };
      }),
    )
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.best - b.best);
  let rest = pairs.reduce((sum, { size }) => sum + size, 0) / 2;
  const best = pairs.find(({ size }) => (rest -= size) <= 0)?.best ?? 0.5;
  return clamp(0.5 + ((best - 0.5) * days.length) / (days.length + PRIOR_DAYS.weight), 0, 1);
}

/** The factor on the trained band that these days' actuals call for, drawn towards 1. */
export function bandFactor(state: TargetState, days: ReplayedDay[]): number {
  const needed = days.flatMap(({ task, outcomes }) => neededWidenings(state, task.issue, outcomes));
  if (needed.length < MIN_BAND_PERIODS) return 1;
  const factor = clamp(quantilesOf(needed, [BAND_SHARE])[0]! / state.target.widening, ...BAND_LIMITS);
  return factor ** (days.length / (days.length + PRIOR_DAYS.band));
}

export function winningBaselines(state: TargetState, days: ReplayedDay[]): Baseline[] {
  const wins = (baselineAt: (index: number, issue: number) => number) => {
    const squares = days.flatMap(({ task, outcomes }) => {
      const errors = outcomes
        .map(({ index, actual, median }) => [median - actual, baselineAt(index, task.issue) - actual] as const)
        .filter(([, error]) => !Number.isNaN(error));
      const meanSquare = (side: 0 | 1) => summarize(errors.map((pair) => pair[side] ** 2)).mean;
      return errors.length === 0 ? [] : { model: meanSquare(0), baseline: meanSquare(1) };
    });
    return RACE_DAYS.some((length) => {
      const last = squares.slice(-length);
      const lead = summarize(last.map(({ model, baseline }) => Math.sqrt(model) - Math.sqrt(baseline)));
      const total = (side: 'model' | 'baseline') => last.reduce((sum, day) => sum + day[side], 0);
      return (
        last.length >= RACE_DAYS[0]! &&
        total('model') > CLEAR_RATIO ** 2 * total('baseline') &&
        lead.mean * Math.sqrt(last.length - 1) > STANDARD_ERRORS * lead.deviation &&
        lead.mean > 1e-3 * state.target.peak
      );
    });
  };
  return [
    ...(wins((index, issue) => state.persistence(index, issue)) ? (['persistence'] as const) : []),
    ...(wins((index) => state.vendor?.[index] ?? NaN) ? (['vendor'] as const) : []),
  ];
}
