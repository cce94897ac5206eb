// The stored form of a model. A later release must read every earlier `formatVersion` and give the same forecasts.
import type { Channel } from './features/channels.js';
import type { FeatureName } from './features/feature-set.js';
import type { SpecialDays } from './features/special-days.js';
import type { Architecture } from './models/architecture.js';
import type { ModelKind, TargetKind } from './settings.js';

export const FORMAT_VERSION = 1;

export interface TargetDescription {
  name: string;
  kind: TargetKind;
  hasVendorForecast: boolean;
  capacity: number | null;
  position: { latitude: number; longitude: number } | null;
  /** Prices can be negative, and so can a load that is net of generation. */
  signed: boolean;
  mean: number;
  deviation: number;
  /** Largest absolute value in training. */
  peak: number;
  /** Typical error of the reference that the network corrects: the target's own history, or the vendor. */
  spread: { own: number; vendor: number };
  specialDays: SpecialDays | null;
  /** Indices of the channels that this target reads; -1 leaves a place empty. */
  channels: number[];
  /** Factor on the distance of the quantiles from the median, fitted on held-out periods. */
  widening: number;
  /** For PERSISTENCE and VENDOR: their errors in training, at the fitted quantile levels. */
  errorQuantiles: number[] | null;
}

export interface NetworkDescription {
  architecture: Architecture;
  ensembleSize: number;
  epochs: number;
  learningRate: number;
  windowSteps: number;
  features: FeatureName[];
  channels: Channel[];
}

/** All of a model but its weights, as JSON. */
export interface ModelDescription {
  formatVersion: typeof FORMAT_VERSION;
  kind: ModelKind;
  stepMinutes: number;
  timeZone: string;
  leadHours: number;
  horizonHours: number;
  targets: TargetDescription[];
  /** The inputs that the model reads, which may be fewer than it was offered. */
  knownAhead: string[];
  past: string[];
  network: NetworkDescription | null;
}
