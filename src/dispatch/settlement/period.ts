import type { ResolvedCase } from '../plant/resolved.js';
import type { Setpoints } from '../plant/schedule.js';

/** A schedule with the numbers that it was made for. */
export interface Plan {
  /** The period of the day at which it begins. */
  firstPeriod: number;
  forecast: ResolvedCase;
  setpoints: Setpoints;
  /** The planned energy of each storage unit at the end of each period. */
  storedMwh: Float64Array[];
}

/** What the plant has done so far. */
export interface Played extends Setpoints {
  unservedMw: Float64Array;
  surplusMw: Float64Array;
  storedMwh: number[];
  /** For each gas unit, the first period in which its minimum time lets it switch. */
  mayToggleFrom: number[];
  /** What each interruptible load may still give on each day. */
  interruptibleMwh: (Float64Array | undefined)[];
}

/** One period of a plan meeting reality. Of `actual`, only period `t` may be read, and outages, which are planned. */
export interface Period {
  actual: ResolvedCase;
  t: number;
  plan: Plan;
  /** The same period, counted from the start of the plan. */
  planT: number;
  played: Played;
}

/** Less than this is rounding. It is half the tolerance of the verifier. */
export const NEGLIGIBLE_MW = 5e-7;
