// The engine's types survive structured cloning, and all but the typed arrays survive JSON.
import type { TargetKind } from './settings.js';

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
  /** Of PV modules, with a position: their angle from the horizontal, and where they face, clockwise from north. */
  tiltDegrees?: number;
  azimuthDegrees?: number;
  /** Someone else's forecast of this target: an input known ahead, a baseline, and what VENDOR passes through. */
  vendorForecast?: Values;
  /** Above zero where output was held down. Such periods are neither learned from nor scored. */
  curtailed?: Values;
  /** Above zero where the plant was out of service, which is left out likewise. */
  outOfService?: Values;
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
  /** Whose public holidays loads and prices follow: a country such as `CN`, or a state such as `DE-BY`. */
  holidays?: string;
  /** Several targets share one model. */
  targets: Target[];
  /** Weather forecasts and the like. Names such as `u100` and `v100` are paired into a wind vector. */
  knownAhead?: Input[];
  /** Measurements, which end at the issue time. */
  past?: Input[];
}

export interface ForecastPeriod {
  /** Targets and past inputs are ignored from the first period that ends after this. */
  issuedAtMs: number;
  /** Start of the first period to forecast. */
  startMs: number;
  periods: number;
}
