// The forecast engine: arrays → model → forecast. TensorFlow.js loads with the first training or forecast.
import type {
  Backtest,
  BacktestRequest,
  Forecast,
  ForecastRequest,
  ProgressListener,
  TrainedModel,
  TrainingRequest,
} from './types.js';

export { dataWindow, MIN_HISTORY_DAYS } from './data-window.js';
export type { ModelDescription } from './model-description.js';
export { coversSpan } from './features/gaps.js';
export { findVendorForecast } from './find-vendor.js';
export { scoreForecasts } from './scores.js';
export type { ComparedScores, ForecastOutcome, ForecastScores, Scores } from './scores.js';
export {
  DEFAULT_QUANTILES,
  forecastSettingsSchema,
  MODEL_KINDS,
  quantileLevelsSchema,
  TARGET_KINDS,
} from './settings.js';
export type { ForecastSettings, ForecastSettingsInput, ModelKind, TargetKind } from './settings.js';
export type * from './types.js';

/** Changes whenever the same data, settings and seed would give other numbers. */
export const FORECAST_ENGINE_VERSION = '1';

/** Throws a UserError that names the series when the data cannot support a model. */
export async function trainModel(request: TrainingRequest, onProgress?: ProgressListener): Promise<TrainedModel> {
  return (await import('./train.js')).trainModel(request, onProgress);
}

/** Throws a UserError when an input that the model needs is missing for the periods asked. */
export async function forecast(request: ForecastRequest): Promise<Forecast> {
  return (await import('./forecast.js')).forecast(request);
}

/** For arrays without revisions: inputs known ahead are taken to have been known at each issue time. */
export async function backtest(request: BacktestRequest, onProgress?: ProgressListener): Promise<Backtest> {
  return (await import('./backtest.js')).backtest(request, onProgress);
}
