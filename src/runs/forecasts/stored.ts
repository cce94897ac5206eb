import type { ForecastOutcome, TargetForecast, TrainingReport } from '../../forecast/index.js';
import type { Forecast, ForecastModel } from '../../platform/database.js';
import { MINUTE_MS } from '../../core/time.js';
import type { Axis } from '../../series/index.js';
import type { ModelSpec } from './spec.js';

/** Weights are large, and only a forecast needs them. */
export const WITHOUT_WEIGHTS = { weights: true, description: true } as const;

export type StoredModel = Omit<ForecastModel, keyof typeof WITHOUT_WEIGHTS>;
export type ForecastValues = Omit<TargetForecast, 'name'>;

export function specOf(model: StoredModel): ModelSpec {
  return JSON.parse(model.spec) as ModelSpec;
}

export function reportOf(model: StoredModel): TrainingReport {
  return JSON.parse(model.report) as TrainingReport;
}

export function valuesOf(forecast: Forecast): ForecastValues {
  return JSON.parse(forecast.values) as ForecastValues;
}

export function axisBetween(start: Date, end: Date, stepMinutes: number): Axis {
  return {
    startMs: start.getTime(),
    stepMinutes,
    periods: (end.getTime() - start.getTime()) / (stepMinutes * MINUTE_MS),
  };
}

export function axisOfForecast({ start, end, stepMinutes }: Forecast): Axis {
  return axisBetween(start, end, stepMinutes);
}

/** A stored forecast as the engine scores it. */
export function issuedOf(forecast: Forecast): Omit<ForecastOutcome, 'actual'> {
  const { issuedAt, start, stepMinutes } = forecast;
  return { issuedAtMs: issuedAt.getTime(), startMs: start.getTime(), stepMinutes, forecast: valuesOf(forecast) };
}

/** For a sentence: `model "wind" version 3`. */
export function describeModel({ name, number }: Pick<ForecastModel, 'name' | 'number'>): string {
  return `model "${name}" version ${number}`;
}
