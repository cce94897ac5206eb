import type { CleaningRule } from '../data/settings.js';
import type { ForecastData, ForecastPeriod } from '../data/types.js';
import type { Layout } from '../features/windows.js';
import type { ForecastModel } from '../prediction/types.js';
import type { Plan } from '../training/plan.js';
import type { EpochLoss, TrainingRequest } from '../training/types.js';

/** One series of a fleet: data with one target, and its own inputs. */
export interface Member {
  data: ForecastData;
  /** Of its inputs, by name. Inputs in one unit are taken to play the same part for every member. */
  inputUnits: Record<string, string>;
}

export interface FleetRequest extends Omit<TrainingRequest, 'data'> {
  members: Member[];
}

/** What the networks of a fleet read, and how they were fitted. Part of the stored format. */
export interface FleetDesign extends Omit<Layout, 'channels'> {
  plan: Plan;
  /** The part that each of a member's channels plays. */
  places: string[];
}

/** Some of a fleet's networks, each at its position in the ensemble. */
export interface FleetPart {
  design: FleetDesign;
  networks: { position: number; weights: Float32Array; curve: EpochLoss[] }[];
}

/** With a member's description, `weights` make an ordinary model. */
export interface SharedNetworks {
  design: FleetDesign;
  lossCurve: EpochLoss[];
  weights: Uint8Array;
}

/** A series with too little history for a model of its own. Each `data` has one target, and both start together. */
export interface StandInRequest extends ForecastPeriod {
  data: ForecastData;
  quantiles: readonly number[];
  cleaningOff?: CleaningRule[];
  /** `factor` is the size of the series over that of the lender. */
  lender?: { model: ForecastModel; data: ForecastData; factor: number; takesOwnInputs: boolean };
}
