import type { TargetKind } from '../data/settings.js';
import type { SpecialDays } from './special-days.js';

/** What a model knows of one target. Part of the stored format. */
export interface TargetDescription {
  name: string;
  kind: TargetKind;
  hasVendorForecast: boolean;
  capacity: number | null;
  position: { latitude: number; longitude: number } | null;
  orientation?: { tiltDegrees: number; azimuthDegrees: number };
  /** The region whose public holidays it follows. */
  holidays?: string;
  /** Prices can be negative, and so can a load that is net of generation. */
  signed: boolean;
  mean: number;
  deviation: number;
  /** Largest absolute value in training. */
  peak: number;
  /** Typical error of the reference that the network corrects: the target's own history, or the vendor. */
  spread: { own: number; vendor: number };
  /** The size against which shutdowns are found. Absent where they count as ordinary periods. */
  runningLevel?: number;
  /** For a target that is read on a scale that tames spikes: its usual distance from the last week's mean. */
  usualUnrest?: number;
  /** With a linear expert: the channels that it reads, the most telling first. */
  linearChannels?: number[];
  specialDays: SpecialDays | null;
  /** Of a load in a fleet: its mean in each period of the week. */
  typicalWeek?: number[];
  /** Indices of the channels that this target reads; -1 leaves a place empty. */
  channels: number[];
  /** Factor on the distance of the quantiles from the median, fitted on held-out periods. */
  widening: number;
  /** For PERSISTENCE and VENDOR: their errors in training, at the fitted quantile levels. */
  errorQuantiles: number[] | null;
}
