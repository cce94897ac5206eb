// The stored form of a model. A later release must read every earlier `formatVersion` and give the same forecasts.
import type { TargetDescription } from '../features/target-description.js';
import type { Layout } from '../features/windows.js';
import type { Architecture } from '../models/architecture.js';
import type { CleaningRule, ModelKind } from '../data/settings.js';

export const FORMAT_VERSION = 2;

export interface NetworkDescription extends Layout {
  architecture: Architecture;
  ensembleSize: number;
  epochs: number;
  learningRate: number;
}

/** All of a model but its weights, as JSON. */
export interface ModelDescription {
  /** Format 1 cleans away what recurs or lasts too, and its persistence reads the cleaned values. */
  formatVersion: 1 | typeof FORMAT_VERSION;
  cleaningOff?: CleaningRule[];
  kind: ModelKind;
  stepMinutes: number;
  timeZone: string;
  leadHours: number;
  horizonHours: number;
  /** End of the training data. A model that states it is adapted to its recent errors in each forecast. */
  trainedToMs?: number;
  /** How far back a forecast reads, where that is more than LOOKBACK_DAYS. */
  lookbackDays?: number;
  targets: TargetDescription[];
  /** The inputs that the model reads, which may be fewer than it was offered. */
  knownAhead: string[];
  past: string[];
  network: NetworkDescription | null;
}
