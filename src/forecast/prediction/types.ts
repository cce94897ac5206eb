import type { ForecastData, ForecastPeriod } from '../data/types.js';
import type { ModelDescription } from './model-description.js';

export interface ForecastModel {
  description: ModelDescription;
  weights: Uint8Array;
}

export interface ForecastRequest extends ForecastPeriod {
  model: ForecastModel;
  /** The model's targets and inputs, by name, as known at the issue time. `dataWindow` says how much is read. */
  data: ForecastData;
  /** Levels between 0 and 1; DEFAULT_QUANTILES if left out. */
  quantiles?: readonly number[];
}

export interface TargetForecast {
  name: string;
  mean: number[];
  /** In rising order of level. */
  quantiles: { level: number; values: number[] }[];
  /** The baselines for the same periods; null where they have nothing to go on. */
  persistence: (number | null)[];
  vendor: (number | null)[] | null;
}

export interface Forecast {
  issuedAtMs: number;
  startMs: number;
  stepMinutes: number;
  targets: TargetForecast[];
  warnings: string[];
}
