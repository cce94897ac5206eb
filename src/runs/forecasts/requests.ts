// What the three kinds of run keep as their request and their output.
import type { ForecastScores } from '../../forecast/index.js';
import type { Run } from '../../platform/database.js';
import type { Span } from '../../series/index.js';
import type { Subject } from './subject.js';

export interface TrainingRequest {
  subjects: Subject[];
  /** A training keeps the stored models that fit. */
  onlyIfLacking?: boolean;
}

export interface ForecastRequest extends TrainingRequest {
  span: Span;
  quantiles: number[];
}

export interface BacktestRequest extends TrainingRequest {
  fromDay: string;
  toDay: string;
  everyHours: number;
  leadHours: number;
  /** Left out, each forecast reaches to the start of the next. */
  horizonHours?: number;
  retrainEveryDays: number;
  quantiles: number[];
}

export interface TrainingOutput {
  modelIds: string[];
}

export interface ForecastOutput extends TrainingOutput {
  forecastIds: string[];
}

export interface BacktestResult extends ForecastOutput {
  seriesId: string;
  /** Issue times at which no forecast could be made. */
  skippedCount: number;
  scores: ForecastScores;
  /** Absent from runs of engine version 1. */
  cleanedScores?: ForecastScores;
}

export interface BacktestOutput {
  results: BacktestResult[];
}

export function modelRequestOf<Request extends TrainingRequest>(run: Run): Request {
  return JSON.parse(run.request) as Request;
}

/** Null until the run has succeeded. */
export function modelOutputOf<Output extends TrainingOutput | BacktestOutput>(run: Run): Output | null {
  return run.output === null ? null : (JSON.parse(run.output) as Output);
}
