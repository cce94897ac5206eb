// The forecast engine: arrays → model → forecast. TensorFlow.js loads with the first training or forecast.
import type { Backtest, BacktestRequest, ProgressListener, TrainedModel, TrainingRequest } from './training/types.js';
import type { FleetPart, FleetRequest, Member, SharedNetworks, StandInRequest } from './fleet/types.js';
import type { Forecast, ForecastRequest } from './prediction/types.js';

export { dataWindow, LOOKBACK_DAYS, MIN_HISTORY_DAYS } from './data/data-window.js';
export type { ModelDescription } from './prediction/model-description.js';
export { holidayRegionSchema } from './data/holidays.js';
export { DEFAULT_HORIZON_HOURS, inferRoles } from './data/roles.js';
export { scoreBacktest, scoringWindow } from './training/score-backtest.js';
export { scoreForecasts } from './prediction/scores.js';
export type { ComparedScores, ForecastOutcome, ForecastScores, Scores } from './prediction/scores.js';
export {
  CLEANING_RULES,
  cleaningOffSchema,
  DEFAULT_QUANTILES,
  forecastSettingsSchema,
  MODEL_KINDS,
  quantileLevelsSchema,
  TARGET_KINDS,
} from './data/settings.js';
export type { CleaningRule, ForecastSettings, ForecastSettingsInput, ModelKind, TargetKind } from './data/settings.js';
export { joinFleetParts } from './fleet/join-parts.js';
export { chooseLender, type Loan, type Recent } from './fleet/lenders.js';
export type * from './fleet/types.js';
export type * from './data/types.js';
export type * from './prediction/types.js';
export type * from './training/types.js';

/** Changes whenever the same data, settings and seed would give other numbers. */
export const FORECAST_ENGINE_VERSION = '2';

/** Throws a UserError that names the series when the data cannot support a model. */
export async function trainModel(request: TrainingRequest, onProgress?: ProgressListener): Promise<TrainedModel> {
  return (await import('./training/train.js')).trainModel(request, onProgress);
}

/** Throws a UserError when an input that the model needs is missing for the periods asked. */
export async function forecast(request: ForecastRequest): Promise<Forecast> {
  return (await import('./prediction/forecast.js')).forecast(request);
}

/** For arrays without revisions: inputs known ahead are taken to have been known at each issue time. */
export async function backtest(request: BacktestRequest, onProgress?: ProgressListener): Promise<Backtest> {
  return (await import('./training/backtest.js')).backtest(request, onProgress);
}

/** Fits every `parts`-th network of a fleet, from number `part` on. `joinFleetParts` puts them together. */
export async function fitFleetPart(
  request: FleetRequest & { part: number; parts: number },
  onProgress?: ProgressListener,
): Promise<FleetPart> {
  return (await import('./fleet/fit-part.js')).fitFleetPart(request, onProgress);
}

/** The model of any series like those of a fleet, less its weights, which are the shared ones. */
export async function describeMember(request: TrainingRequest & Member, shared: SharedNetworks): Promise<TrainedModel> {
  return (await import('./fleet/describe-member.js')).describeMember(request, shared);
}

export async function standInForecast(request: StandInRequest): Promise<Forecast> {
  return (await import('./fleet/stand-in.js')).standInForecast(request);
}
