import { quantity } from '../../fields/rules.js';
import type { Carry, Physics } from '../../parts/behaviour.js';
import { perPeriodArray, plain, Timeline, type Horizon } from '../../parts/horizon.js';
import { demandBeside } from '../../parts/places.js';
import type { CaseInterruptibleLoad } from './fields.js';

export interface ResolvedInterruptibleLoad {
  key: string;
  maxInterruptionMw: Float64Array;
  compensation: number;
  /** The energy that may be interrupted on each calendar day, indexed by `dayOfPeriod`. */
  dailyLimitMwh: Float64Array | undefined;
}

export interface InterruptiblePlant {
  interruptibleLoads: ResolvedInterruptibleLoad[];
  /** The calendar day of each period, counted from 0. Filled only when a load has a daily cap. */
  dayOfPeriod: Int32Array;
}

export interface InterruptibleSetpoints {
  interruptedMw: Float64Array[];
}

/** What it and the others in its place may give together: the demand there, and nothing while net meters feed in. */
export function interruptibleMw(plant: Horizon, key: string, t: number): number {
  return Math.max(0, demandBeside(plant, key)[t]!);
}

function resolveLoad(load: CaseInterruptibleLoad, days: number, timeline: Timeline): ResolvedInterruptibleLoad {
  const { key, compensation, maxDailyEnergyMwh, interruptedTodayMwh = 0 } = load;
  const dailyLimitMwh =
    maxDailyEnergyMwh === undefined
      ? undefined
      : new Float64Array(days).fill(maxDailyEnergyMwh).fill(Math.max(0, maxDailyEnergyMwh - interruptedTodayMwh), 0, 1);
  return { key, maxInterruptionMw: timeline.values(load.maxInterruptionMw), compensation, dailyLimitMwh };
}

export const interruptiblePhysics: Physics<
  { interruptibleLoads: CaseInterruptibleLoad[] },
  InterruptiblePlant,
  InterruptibleSetpoints
> = {
  resolve({ interruptibleLoads: loads }, timeline) {
    const isCapped = loads.some((load) => load.maxDailyEnergyMwh !== undefined);
    const dayOfPeriod = isCapped ? timeline.days() : new Int32Array(timeline.periods);
    return {
      dayOfPeriod,
      interruptibleLoads: loads.map((load) => resolveLoad(load, dayOfPeriod.at(-1)! + 1, timeline)),
    };
  },
  toSchedule: ({ interruptibleLoads }, { interruptedMw }) =>
    Object.fromEntries(
      interruptibleLoads.map(({ key }, index) => [key, { interruptedMw: plain(interruptedMw[index]!) }]),
    ),
  fromSchedule: ({ interruptibleLoads, periods }, schedule) => ({
    interruptedMw: interruptibleLoads.map(({ key }) => perPeriodArray(schedule[key]?.interruptedMw ?? 0, periods)),
  }),
};

export const interruptibleCarry: Carry<CaseInterruptibleLoad, { interruptedTodayMwh?: number }> = {
  fields: { interruptedTodayMwh: quantity.optional() },
  initial: ({ interruptedTodayMwh = 0 }) => ({ interruptedTodayMwh }),
  reached({ key, interruptedTodayMwh = 0 }, schedule, period, caseFile) {
    const timeline = new Timeline({ ...caseFile, periods: period + 1 });
    const days = timeline.days();
    const todayMw = schedule[key]!.interruptedMw!.slice(days.indexOf(days[period]!), period);
    const earlierMwh = days[period] === 0 ? interruptedTodayMwh : 0;
    return { interruptedTodayMwh: todayMw.reduce((sum, mw) => sum + Math.max(0, mw) * timeline.stepHours, earlierMwh) };
  },
  resumed: (load, { interruptedTodayMwh = load.interruptedTodayMwh }) => ({ ...load, interruptedTodayMwh }),
};
