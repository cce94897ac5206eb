import type { ForecastData, ForecastPeriod } from '../data/types.js';
import type { ModelDescription } from './model-description.js';
import type { Baseline } from './scores.js';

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
  /** False gives the network's forecast as it was trained: sooner, but without a review or a linear expert. */
  review?: boolean;
}

/** What a model's forecasts of the last four weeks say about it, and how this forecast was adapted. */
export interface ForecastReview {
  /** Those of the days that came after the training data. Only they judge the model and its band. */
  days: number;
  /** A lasting change: the target gives `factor` times what the model expects, and at most `ceiling`. */
  levelChange: { sinceMs: number; factor: number; ceiling: number | null } | null;
  /** On the distance of the quantiles from the median. */
  bandFactor: number;
  /** The linear expert's share, from 0 to 1; null where there is none. */
  linearWeight: number | null;
  /** The baselines that have clearly been better, for a week or more. */
  losesTo: Baseline[];
}

export interface TargetForecast {
  name: string;
  mean: number[];
  /** In rising order of level. */
  quantiles: { level: number; values: number[] }[];
  /** The baselines for the same periods; null where they have nothing to go on. */
  persistence: (number | null)[];
  vendor: (number | null)[] | null;
  /** Absent for the baselines, and for models of release 1.0.0. */
  review?: ForecastReview;
}

export interface Forecast {
  issuedAtMs: number;
  startMs: number;
  stepMinutes: number;
  targets: TargetForecast[];
  warnings: string[];
}
