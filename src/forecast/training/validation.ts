import { clamp } from '../../core/numbers.js';
import type { TargetState } from '../features/target-state.js';
import type { FittedQuantiles, Task } from '../prediction/fitted-quantiles.js';
import { targetForecast } from '../prediction/target-forecast.js';
import { neededWidenings, outcomesOf } from '../prediction/replay.js';
import { scoreForecasts, type ForecastOutcome } from '../prediction/scores.js';
import { DEFAULT_QUANTILES, type ModelKind } from '../data/settings.js';
import { quantilesOf } from '../data/statistics.js';
import type { TargetValidation } from './types.js';

/** A forecast of held-out periods. */
export interface Trial {
  task: Task;
  fitted: FittedQuantiles;
}

const MIN_CALIBRATION_PERIODS = 20;

/** The factor at which the 10–90% band would have held 80% of the held-out actuals: a conformal correction. */
export function fitWidening(state: TargetState, usable: Uint8Array, trials: Trial[]): number {
  const needed = trials.flatMap(({ task, fitted }) =>
    neededWidenings(state, task.issue, outcomesOf(state, task, fitted, usable)),
  );
  return needed.length < MIN_CALIBRATION_PERIODS ? 1 : clamp(quantilesOf(needed, [0.8])[0]!, 0.8, 3);
}

export function validate(
  kind: ModelKind,
  state: TargetState,
  usable: Uint8Array,
  trials: Trial[],
  warnings: string[],
): TargetValidation {
  const { axis, target } = state;
  const outcomes = trials.map(({ task, fitted }): ForecastOutcome => ({
    issuedAtMs: axis.timeMs(task.issue),
    startMs: axis.timeMs(task.start),
    stepMinutes: axis.stepMinutes,
    forecast: targetForecast(kind, state, task, fitted, DEFAULT_QUANTILES),
    actual: fitted.map((quantiles, period) =>
      usable[task.start + period] && !Number.isNaN(quantiles[0]) ? state.actual[task.start + period]! : NaN,
    ),
  }));
  const { byLead: _byLead, ...scores } = scoreForecasts(outcomes, target);
  if (scores.model.count === 0)
    warnings.push(`"${target.name}" has too little history to validate the model at this lead.`);
  for (const baseline of scores.betterBaselines) {
    const rival = baseline === 'vendor' ? "the vendor's forecast" : 'persistence';
    warnings.push(
      `The model of "${target.name}" loses to ${rival} in validation. Consider the model ${baseline.toUpperCase()}.`,
    );
  }
  return { target: target.name, ...scores };
}
