import type { ModelKind, TargetKind } from './settings.js';

/** All of a model but its weights, as JSON. */
export interface ModelDescription {
  formatVersion: 1;
  kind: ModelKind;
  stepMinutes: number;
  timeZone: string;
  leadHours: number;
  horizonHours: number;
  targets: { name: string; kind: TargetKind; hasVendorForecast: boolean }[];
  knownAhead: string[];
  past: string[];
}
