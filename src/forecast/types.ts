// Everything here survives structured cloning, and all but the typed arrays survives JSON.
import type { ModelDescription } from './model-description.js';
import type { ComparedScores, ForecastScores } from './scores.js';
import type { ForecastSettingsInput, TargetKind } from './settings.js';

/** One value a period from the start of the data's axis. NaN is missing, and so is everything past the end. */
export type Values = ArrayLike<number>;

export interface Target {
  name: string;
  kind: TargetKind;
  values: Values;
  /** Rated output, in the unit of the values. Forecasts are clipped to it, and NRMSE is relative to it. */
  capacity?: number;
  /** Degrees north and east. They give the sun's position; without them night is learned from the history. */
  latitude?: number;
  longitude?: number;
  /** Someone else's forecast of this target: an input known ahead, a baseline, and what VENDOR passes through. */
  vendorForecast?: Values;
  /** Above zero where output was held down. Such periods are neither learned from nor scored. */
  curtailed?: Values;
}

export interface Input {
  name: string;
  values: Values;
}

/** Series on one regular time axis. Times are interval starts. */
export interface ForecastData {
  startMs: number;
  stepMinutes: number;
  /** IANA zone of the calendar that people live by. */
  timeZone: string;
  /** Several targets share one model. */
  targets: Target[];
  /** Weather forecasts and the like. Names such as `u100` and `v100` are paired into a wind vector. */
  knownAhead?: Input[];
  /** Measurements, which end at the issue time. */
  past?: Input[];
}

export interface TrainingRequest {
  /** All that was known at the cut-off. */
  data: ForecastData;
  /** From the issue time to the first period of a typical forecast; 12 by default. The model serves other leads too. */
  leadHours?: number;
  /** Length of a typical forecast; 24 by default. The model serves other horizons too. */
  horizonHours?: number;
  settings?: ForecastSettingsInput;
  seed: number;
}

export type ProgressListener = (fraction: number, stage: string) => void;

export interface ForecastModel {
  description: ModelDescription;
  weights: Uint8Array;
}

export type Backend = 'wasm' | 'tensorflow' | 'none';

export interface EpochLoss {
  epoch: number;
  /** Pinball loss on scaled targets, averaged over the ensemble. */
  trainingLoss: number;
  validationLoss: number | null;
}

export interface TargetValidation extends ComparedScores {
  target: string;
}

export interface TrainingReport {
  backend: Backend;
  /** Start of the first period with a target value, and end of the last. */
  trainedFromMs: number;
  trainedToMs: number;
  lossCurve: EpochLoss[];
  /** Scores on held-out periods, at the lead and horizon of the request. */
  validation: TargetValidation[];
  losesToBaseline: boolean;
  /** Mean weight of the attention gate on each input, summing to 1. Empty unless the model is IMPROVED_LSTM. */
  attention: { input: string; weight: number }[];
  warnings: string[];
}

export interface TrainedModel {
  model: ForecastModel;
  report: TrainingReport;
}

export interface ForecastPeriod {
  /** Targets and past inputs are ignored from the first period that ends after this. */
  issuedAtMs: number;
  /** Start of the first period to forecast. */
  startMs: number;
  periods: number;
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

/** Trains once on what was known at the first issue time, then forecasts one horizon after the other. */
export interface BacktestRequest extends TrainingRequest {
  /** Start of the first period to forecast, and end of the last. */
  fromMs: number;
  toMs: number;
  quantiles?: readonly number[];
}

export interface Backtest {
  report: TrainingReport;
  forecasts: Forecast[];
  scores: (ForecastScores & { target: string })[];
  warnings: string[];
}
