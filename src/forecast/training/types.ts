import type { ForecastSettingsInput } from '../data/settings.js';
import type { ForecastData } from '../data/types.js';
import type { ComparedScores, ForecastScores } from '../prediction/scores.js';
import type { Forecast, ForecastModel } from '../prediction/types.js';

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

/** Trains on what was known at the first issue time, then forecasts one horizon after the other. */
export interface BacktestRequest extends TrainingRequest {
  /** Start of the first period to forecast, and end of the last. */
  fromMs: number;
  toMs: number;
  /** Trains again, on all that is known by then, once the model is this many days old. Left out, it never does. */
  retrainDays?: number;
  quantiles?: readonly number[];
}

export interface Backtest {
  /** Of the first training, and of those that `retrainDays` added. */
  report: TrainingReport;
  laterReports: TrainingReport[];
  forecasts: Forecast[];
  /** On the periods that have an actual, and a value of each baseline. */
  scores: (ForecastScores & { target: string })[];
  /** On the periods that cleaning keeps, for the model and its baselines alike. */
  cleanedScores: Backtest['scores'];
  warnings: string[];
}
