/**
 * A case as solvers want it: one array entry a period, ramps per period, minimum times in periods, and outages, fuel
 * and carbon folded in. Prices and costs are still per MWh or per hour. "No limit" is Infinity.
 */
export interface ResolvedCase {
  periods: number;
  stepHours: number;
  /** Of all loads together. */
  demandMw: Float64Array;
  /**
   * Held by gas units that are on and by storage. Each holds the most that it could give in the period, from its state
   * in the period before, less what it does give:
   * gas: min(maxMw, just started ? startLimitMw : previous + rampUpMw) − P;
   * storage where `holdsReserve`: min(maxDischargeMw, (previous energy − reserveFloorMwh)·η_dis/Δt) − discharge + charge.
   */
  reserveMw: Float64Array;
  /** The calendar day of each period, counted from 0. Filled only when a load has a daily cap. */
  dayOfPeriod: Int32Array;
  grid: ResolvedGrid;
  gasUnits: ResolvedGasUnit[];
  /** Wind farms, then PV plants. */
  renewables: ResolvedRenewable[];
  links: ResolvedLink[];
  storageUnits: ResolvedStorage[];
  interruptibleLoads: ResolvedInterruptibleLoad[];
}

/** A flow g costs positionCostPerHour + (g − positionMw)·(g > positionMw ? buyPrice : sellPrice) an hour. */
export interface ResolvedGrid {
  /** False for an island: its limits are 0 and its schedule has no `grid` entry. */
  connected: boolean;
  importLimitMw: Float64Array;
  exportLimitMw: Float64Array;
  /** 0 unless a day-ahead position is given. It may lie outside the limits. */
  positionMw: Float64Array;
  positionCostPerHour: Float64Array;
  /** The day-ahead prices, or the imbalance prices when a position is given. `sellPrice` may be the higher one. */
  buyPrice: Float64Array;
  sellPrice: Float64Array;
}

export interface ResolvedCommitment {
  startupCost: number;
  /** At least 1. An outage, like the end of the horizon, cuts the minimum up time short. */
  minUpPeriods: number;
  minDownPeriods: number;
  /** How many of the first periods must keep the initial state; already cut short by an outage. */
  heldPeriods: number;
}

export interface ResolvedGasUnit {
  key: string;
  minMw: number;
  maxMw: number;
  /** 1 where the unit is forced off. Without commitment it is on in all other periods. */
  out: Uint8Array;
  /** `maxMw`, lowered ahead of an outage so that the unit can stop; keeping to it is all that a step into one needs. */
  ceilingMw: Float64Array;
  rampUpMw: number;
  rampDownMw: number;
  /** The most in the period of a start, which includes the return from an outage. */
  startLimitMw: number;
  /** The most in the period before a chosen stop; for a stop in the first period this applies to `initialMw`. */
  stopLimitMw: number;
  initiallyOn: boolean;
  initialMw: number | undefined;
  quadraticCost: number;
  /** Includes fuel and carbon. */
  linearCost: Float64Array;
  noLoadCost: number;
  commitment: ResolvedCommitment | undefined;
  /** Undefined also when the term is always zero. */
  valvePoint: { amplitude: number; frequency: number } | undefined;
}

export interface ResolvedRenewable {
  key: string;
  kind: 'wind' | 'pv';
  /** 0 in an outage. */
  availableMw: Float64Array;
  operatingCost: number;
  curtailmentPenalty: number;
  /** Index into `links`, or −1. */
  link: number;
  /** The share of its output that arrives: 1 less the link's losses. */
  deliveredShare: number;
}

/** Limits apply to the power sent, before losses. */
export interface ResolvedLink {
  key: string;
  out: Uint8Array;
  /** 0 in an outage. */
  capacityMw: Float64Array;
  deliveredShare: number;
  /** Indices into `renewables`. */
  plants: number[];
  rampUpMw: number;
  /** The largest fall into each period; widened only where `initialMw` would otherwise leave no flow possible. */
  rampDownMw: Float64Array;
  initialMw: number | undefined;
}

export interface ResolvedStorage {
  key: string;
  capacityMwh: number;
  /** 0 in an outage. */
  maxChargeMw: Float64Array;
  maxDischargeMw: Float64Array;
  chargeEfficiency: number;
  dischargeEfficiency: number;
  initialMwh: number;
  /** Bounds at the end of each period. They hold the return at full power, and the last one holds `finalSoc`. */
  minMwh: Float64Array;
  maxMwh: Float64Array;
  reserveFloorMwh: number;
  /** 0 in an outage and in a period that the unit begins below `minSoc`. */
  holdsReserve: Uint8Array;
  chargeCost: number;
  dischargeCost: number;
}

export interface ResolvedInterruptibleLoad {
  key: string;
  maxInterruptionMw: Float64Array;
  compensation: number;
  /** The energy that may be interrupted on each calendar day, indexed by `dayOfPeriod`. */
  dailyLimitMwh: Float64Array | undefined;
}
