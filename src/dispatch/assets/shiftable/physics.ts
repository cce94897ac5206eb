import { z } from 'zod';
import { clamp, total } from '../../../core/numbers.js';
import { strictObject } from '../../../core/validation.js';
import { quantity, signedQuantity } from '../../fields/rules.js';
import type { Carry, Physics } from '../../parts/behaviour.js';
import { perPeriodArray, plain, type Timeline } from '../../parts/horizon.js';
import { shiftableLoad, type CaseShiftableLoad } from './fields.js';

/** Its state is what it is owed: the energy of its demand so far less what it has taken, negative when it is ahead. */
export interface ResolvedShiftableLoad {
  key: string;
  demandMw: Float64Array;
  /** They include the demand. */
  minMw: Float64Array;
  maxMw: Float64Array;
  compensation: number;
  advancePeriods: number;
  initialOwedMwh: number;
  /** What its delay lets it be owed at the end of each period, were the horizon to go on. */
  mayWaitMwh: Float64Array;
  /** Bounds at the end of each period. They give way where its own power limits cannot undo its first state in time. */
  minOwedMwh: Float64Array;
  maxOwedMwh: Float64Array;
}

export interface ShiftableCase {
  shiftableLoads: CaseShiftableLoad[];
}

export interface ShiftablePlant {
  shiftableLoads: ResolvedShiftableLoad[];
}

export interface ShiftableSetpoints {
  /** The power taken. */
  shiftableMw: Float64Array[];
}

type Flows = Pick<ResolvedShiftableLoad, 'demandMw' | 'initialOwedMwh'>;

export const wholePeriods = (hours: number, stepHours: number) => Math.floor(hours / stepHours + 1e-9);

/** What it is owed at the end of each period. */
export function owedPath({ demandMw, initialOwedMwh }: Flows, powerMw: Float64Array, stepHours: number): Float64Array {
  let owedMwh = initialOwedMwh;
  return powerMw.map((mw, t) => (owedMwh += (demandMw[t]! - mw) * stepHours));
}

/** For each period t, the energy of the periods after t + `from` up to t + `to`. */
export function windowMwh(demandMw: Float64Array, stepHours: number, from: number, to: number): Float64Array {
  let sumMwh = 0;
  const soFarMwh = demandMw.map((mw) => (sumMwh += mw * stepHours));
  const upTo = (t: number) => soFarMwh[Math.min(t, soFarMwh.length - 1)] ?? 0;
  return demandMw.map((_, t) => upTo(t + to) - upTo(t + from));
}

function deadlinesOf({ deadlines, owedMwh = 0, maxDelayHours = 0 }: CaseShiftableLoad) {
  return deadlines ?? (owedMwh > 0 ? [{ withinHours: maxDelayHours, mwh: owedMwh }] : []);
}

function resolveLoad(load: CaseShiftableLoad, timeline: Timeline): ResolvedShiftableLoad {
  const { key, maxDelayHours = 0, maxAdvanceHours = 0, compensation = 0, owedMwh = 0 } = load;
  const { stepHours, periods } = timeline;
  const demandMw = timeline.values(load.demandMw);
  const flows = { demandMw, initialOwedMwh: owedMwh };
  const minMw = timeline.values(load.minMw).map((mw, t) => Math.min(mw, demandMw[t]!));
  const maxMw = timeline.values(load.maxMw).map((mw, t) => Math.max(mw, demandMw[t]!));
  const advancePeriods = wholePeriods(maxAdvanceHours, stepHours);
  const mayWaitMwh = windowMwh(demandMw, stepHours, -wholePeriods(maxDelayHours, stepHours), 0);
  for (const { withinHours, mwh } of deadlinesOf(load)) {
    const lastPeriod = Math.min(periods, wholePeriods(withinHours, stepHours) - 1);
    for (let t = 0; t < lastPeriod; t++) mayWaitMwh[t]! += mwh;
  }
  const [leastMwh, mostMwh] = [owedPath(flows, maxMw, stepHours), owedPath(flows, minMw, stepHours)];
  const minOwedMwh = windowMwh(demandMw, stepHours, 0, advancePeriods).map((mwh, t) => Math.min(-mwh, mostMwh[t]!));
  const maxOwedMwh = mayWaitMwh.map((mwh, t) => Math.max(mwh, leastMwh[t]!));
  for (const bound of [minOwedMwh, maxOwedMwh]) bound.fill(clamp(0, leastMwh.at(-1)!, mostMwh.at(-1)!), -1);
  return { key, ...flows, minMw, maxMw, compensation, advancePeriods, mayWaitMwh, minOwedMwh, maxOwedMwh };
}

/** Bounds on what it is owed, narrowed so that every later one stays within reach of its power limits. */
export function reachableBounds(load: ResolvedShiftableLoad, stepHours: number) {
  const [lowMwh, highMwh] = [load.minOwedMwh.slice(), load.maxOwedMwh.slice()];
  for (let t = lowMwh.length - 1; t > 0; t--) {
    lowMwh[t - 1] = Math.max(lowMwh[t - 1]!, lowMwh[t]! - (load.demandMw[t]! - load.minMw[t]!) * stepHours);
    highMwh[t - 1] = Math.min(highMwh[t - 1]!, highMwh[t]! + (load.maxMw[t]! - load.demandMw[t]!) * stepHours);
  }
  return { lowMwh, highMwh };
}

export const shiftablePhysics: Physics<ShiftableCase, ShiftablePlant, ShiftableSetpoints> = {
  resolve: ({ shiftableLoads }, timeline) => ({
    shiftableLoads: shiftableLoads.map((load) => resolveLoad(load, timeline)),
  }),
  toSchedule: ({ shiftableLoads }, { shiftableMw }) =>
    Object.fromEntries(shiftableLoads.map(({ key }, index) => [key, { powerMw: plain(shiftableMw[index]!) }])),
  fromSchedule: ({ shiftableLoads, periods }, schedule) => ({
    shiftableMw: shiftableLoads.map(({ key }) => perPeriodArray(schedule[key]?.powerMw ?? 0, periods)),
  }),
};

/** A solver's rounding is no debt. */
const NOTICEABLE_MWH = 1e-6;

export const shiftableCarry: Carry<CaseShiftableLoad, Pick<CaseShiftableLoad, 'owedMwh' | 'deadlines'>> = {
  fields: {
    owedMwh: signedQuantity.optional(),
    deadlines: z
      .array(strictObject({ withinHours: quantity, mwh: quantity }))
      .max(shiftableLoad.fields.deadlines.maxLength)
      .optional(),
  },
  initial: ({ owedMwh = 0, deadlines }) => ({ owedMwh, ...(deadlines && { deadlines }) }),
  reached(load, schedule, period, { stepMinutes }) {
    const stepHours = stepMinutes / 60;
    const demandMw = [...perPeriodArray(load.demandMw, period).subarray(0, period)];
    const takenMw = schedule[load.key]!.powerMw!;
    const owedMwh = (load.owedMwh ?? 0) + total(demandMw.map((mw, t) => mw - takenMw[t]!)) * stepHours;
    const delay = wholePeriods(load.maxDelayHours ?? 0, stepHours);
    // All recent demand is listed, served or not, so that a measured `owedMwh` finds its deadlines too.
    const deadlines = [
      ...deadlinesOf(load),
      ...demandMw.map((mw, t) => ({ withinHours: (t + 1 + delay) * stepHours, mwh: mw * stepHours })),
    ]
      .map(({ withinHours, mwh }) => ({ withinHours: withinHours - period * stepHours, mwh }))
      .filter(({ withinHours, mwh }) => withinHours > 1e-9 && mwh > 0);
    return { owedMwh: Math.abs(owedMwh) > NOTICEABLE_MWH ? owedMwh : 0, deadlines };
  },
  resumed: (load, { owedMwh = load.owedMwh, deadlines = load.deadlines }) => ({ ...load, owedMwh, deadlines }),
};
