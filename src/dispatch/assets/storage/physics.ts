import { clamp, total } from '../../../core/numbers.js';
import { quantity, share } from '../../fields/rules.js';
import type { Carry, Physics } from '../../parts/behaviour.js';
import { inOneShape, plain, Timeline } from '../../parts/horizon.js';
import type { CaseStorageUnit } from './fields.js';

export interface ResolvedStorage {
  key: string;
  capacityMwh: number;
  out: Uint8Array;
  /** Scaled by the availability, and 0 in an outage. */
  maxChargeMw: Float64Array;
  maxDischargeMw: Float64Array;
  /** Eq. 14, in MWh for a period: after = retained·before + gain·charge − drain·discharge − drawn. */
  law: { retained: number; gain: number; drain: number };
  drawnMwh: Float64Array;
  initialMwh: number;
  /** `minSoc`, `maxSoc` and `finalSoc`; the last is undefined where it asks no more than the first. */
  floorMwh: number;
  ceilingMwh: number;
  finalMwh: number | undefined;
  /** Bounds at the end of each period. They hold the way back from outside, and the last one holds `finalMwh`. */
  minMwh: Float64Array;
  maxMwh: Float64Array;
  /** 0 in an outage and in a period that the unit begins below its floor. */
  holdsReserve: Uint8Array;
  chargeCost: number;
  dischargeCost: number;
  /** What is wanted at the end of each period, and the price of each MWh less for an hour. */
  target: { mwh: Float64Array; price: number } | undefined;
  /** What discharging may take from the store on each calendar day. */
  cycleLimit: { dayOfPeriod: Int32Array; dailyMwh: Float64Array } | undefined;
  finalEnergyValue: number;
  /** For hindsight: how much of each period's draw may go unserved, as it did when the store ran empty. */
  missableMwh?: Float64Array;
}

export interface StorageCase {
  storageUnits: CaseStorageUnit[];
}

export interface StoragePlant {
  storageUnits: ResolvedStorage[];
}

export interface StorageSetpoints {
  /** Discharge less charge, as is every `netMw` here. */
  storageMw: Float64Array[];
}

type Cells = Pick<ResolvedStorage, 'law' | 'drawnMwh' | 'initialMwh'>;
type Unbounded = Omit<ResolvedStorage, 'minMwh' | 'maxMwh' | 'holdsReserve'>;

export function energyAfter({ law, drawnMwh }: Cells, t: number, beforeMwh: number, netMw: number): number {
  return law.retained * beforeMwh - drawnMwh[t]! - netMw * (netMw > 0 ? law.drain : law.gain);
}

export function energyBefore({ law, drawnMwh }: Cells, t: number, afterMwh: number, netMw: number): number {
  return (afterMwh + drawnMwh[t]! + netMw * (netMw > 0 ? law.drain : law.gain)) / law.retained;
}

/** The net power that leads from one energy to the other, whatever the power limits. */
export function powerToReach({ law, drawnMwh }: Cells, t: number, beforeMwh: number, afterMwh: number): number {
  const releasedMwh = law.retained * beforeMwh - drawnMwh[t]! - afterMwh;
  return releasedMwh / (releasedMwh > 0 ? law.drain : law.gain);
}

/** The most that it could give in period `t`; what it does not give of this is its reserve. */
export function reserveReachMw(unit: ResolvedStorage, t: number, beforeMwh: number): number {
  return Math.min(unit.maxDischargeMw[t]!, powerToReach(unit, t, beforeMwh, unit.floorMwh));
}

/** Whether its energy falls while it rests. */
export const losesAtRest = ({ law, drawnMwh }: Cells) => law.retained < 1 || drawnMwh.some((mwh) => mwh > 0);

/** The energy at the end of each period. An empty store leaves its draw unserved. */
export function energyPath(unit: Cells, netMw: Float64Array): Float64Array {
  let energyMwh = unit.initialMwh;
  return netMw.map((mw, t) => (energyMwh = Math.max(0, energyAfter(unit, t, energyMwh, mw))));
}

/** 1 above the ceiling and −1 below the floor, by more than a solver's tolerance: the sign of the power that leads back. */
export function sideOf(unit: Unbounded, energyMwh: number, toleranceMwh = 1e-7 * unit.capacityMwh): -1 | 0 | 1 {
  return energyMwh > unit.ceilingMwh + toleranceMwh ? 1 : energyMwh < unit.floorMwh - toleranceMwh ? -1 : 0;
}

export function startSide(unit: Unbounded): -1 | 0 | 1 {
  return sideOf(unit, unit.initialMwh, 1e-10 * unit.capacityMwh);
}

/** The unit with the bound that it starts outside of giving way as far as these two paths lie outside it. */
export function boundedBy(unit: Unbounded, lowMwh: Float64Array, highMwh = lowMwh): ResolvedStorage {
  const startsBelow = startSide(unit) < 0;
  const minMwh = lowMwh.map((mwh) => clamp(startsBelow ? mwh : unit.initialMwh, 0, unit.floorMwh));
  const isLow = (t: number) => startsBelow && sideOf(unit, lowMwh[t] ?? unit.initialMwh) < 0;
  const holdsReserve = unit.out.map((out, t) => Number(!out && !isLow(t - 1) && !isLow(t)));
  if (unit.finalMwh !== undefined) minMwh.fill(unit.finalMwh, -1);
  return inOneShape({ ...unit, minMwh, maxMwh: highMwh.map((mwh) => Math.max(unit.ceilingMwh, mwh)), holdsReserve });
}

/** The most that it can hold at the end of each period; negative where even that does not cover its draw. */
export function fullestPath(unit: Unbounded): Float64Array {
  let energyMwh = unit.initialMwh;
  return unit.maxChargeMw.map((_, t) => (energyMwh = fullestAfter(unit, t, energyMwh)));
}

export function fullestAfter(unit: Unbounded, t: number, beforeMwh: number): number {
  const highestMwh = Math.max(unit.ceilingMwh, energyAfter(unit, t, beforeMwh, 0));
  return Math.min(highestMwh, energyAfter(unit, t, beforeMwh, -unit.maxChargeMw[t]!));
}

/** The most that the cycle limit lets it discharge in period `t`, after these net powers in the periods before. */
export function cycleRoomMw({ cycleLimit, law }: ResolvedStorage, t: number, netMw: Float64Array): number {
  if (!cycleLimit) return Infinity;
  const { dayOfPeriod, dailyMwh } = cycleLimit;
  const todayMw = netMw.subarray(dayOfPeriod.indexOf(dayOfPeriod[t]!), t);
  return Math.max(
    0,
    todayMw.reduce((left, mw) => left - Math.max(0, mw), dailyMwh[dayOfPeriod[t]!]! / law.drain),
  );
}

/** With the bounds of a return at full power, which is all that the unit can know without the rest of the plant. */
export function boundedAtFullPower(unit: Unbounded): ResolvedStorage {
  return boundedBy(unit, fullestPath(unit), energyPath(unit, unit.maxDischargeMw));
}

export function finalSocOf(unit: CaseStorageUnit): number {
  return unit.finalSoc ?? Math.min(unit.initialSoc, unit.maxSoc);
}

function resolveCycleLimit({ maxCyclesPerDay, cyclesToday = 0, capacityMwh }: CaseStorageUnit, timeline: Timeline) {
  if (maxCyclesPerDay === undefined) return undefined;
  const dayOfPeriod = timeline.days();
  const dailyMwh = new Float64Array(dayOfPeriod.at(-1)! + 1).fill(maxCyclesPerDay * capacityMwh);
  return { dayOfPeriod, dailyMwh: dailyMwh.fill(Math.max(0, maxCyclesPerDay - cyclesToday) * capacityMwh, 0, 1) };
}

export function resolveUnit(unit: CaseStorageUnit, timeline: Timeline): ResolvedStorage {
  const { key, capacityMwh, chargeEfficiency, dischargeEfficiency, chargeCost, dischargeCost } = unit;
  const { selfDischargePerHour = 0, targetSoc, shortfallPrice = 0, finalEnergyValue = 0 } = unit;
  const { stepHours } = timeline;
  const availability = timeline.values(unit.availability ?? 1, unit.outages);
  const retained = (1 - selfDischargePerHour) ** stepHours;
  return boundedAtFullPower({
    key,
    capacityMwh,
    chargeCost,
    dischargeCost,
    out: timeline.out(unit.outages),
    maxChargeMw: availability.map((part) => part * unit.maxChargeMw),
    maxDischargeMw: availability.map((part) => part * unit.maxDischargeMw),
    law: { retained, gain: chargeEfficiency * stepHours, drain: stepHours / dischargeEfficiency },
    drawnMwh: timeline.values(unit.drawMw).map((mw) => mw * stepHours),
    target:
      targetSoc === undefined
        ? undefined
        : { mwh: timeline.values(targetSoc).map((soc) => soc * capacityMwh), price: shortfallPrice },
    cycleLimit: resolveCycleLimit(unit, timeline),
    finalEnergyValue,
    initialMwh: unit.initialSoc * capacityMwh,
    floorMwh: unit.minSoc * capacityMwh,
    ceilingMwh: unit.maxSoc * capacityMwh,
    finalMwh: finalSocOf(unit) > unit.minSoc ? finalSocOf(unit) * capacityMwh : undefined,
  });
}

export const storagePhysics: Physics<StorageCase, StoragePlant, StorageSetpoints> = {
  resolve: ({ storageUnits }, timeline) => ({ storageUnits: storageUnits.map((unit) => resolveUnit(unit, timeline)) }),
  toSchedule: ({ storageUnits }, { storageMw }) =>
    Object.fromEntries(
      storageUnits.map((unit, index) => {
        const netMw = storageMw[index]!;
        const chargeMw = plain(netMw.map((mw) => Math.max(0, -mw)));
        const dischargeMw = plain(netMw.map((mw) => Math.max(0, mw)));
        // Rounding must not leave a state that the next day's case would refuse; the verifier recomputes it.
        const soc = plain(energyPath(unit, netMw).map((mwh) => clamp(mwh / unit.capacityMwh, 0, 1)));
        return [unit.key, { chargeMw, dischargeMw, soc }];
      }),
    ),
  fromSchedule: ({ storageUnits, periods }, schedule) => ({
    storageMw: storageUnits.map(({ key }) => {
      const { chargeMw, dischargeMw } = schedule[key] ?? {};
      return new Float64Array(periods).map((_, t) => (dischargeMw?.[t] ?? 0) - (chargeMw?.[t] ?? 0));
    }),
  }),
};

export const storageCarry: Carry<CaseStorageUnit, { soc?: number; cyclesToday?: number }> = {
  fields: { soc: share.optional(), cyclesToday: quantity.optional() },
  initial: ({ initialSoc: soc, maxCyclesPerDay, cyclesToday = 0 }) =>
    maxCyclesPerDay === undefined ? { soc } : { soc, cyclesToday },
  reached(unit, schedule, period, caseFile) {
    const { soc, dischargeMw } = schedule[unit.key]!;
    if (unit.maxCyclesPerDay === undefined) return { soc: soc![period - 1] };
    const timeline = new Timeline({ ...caseFile, periods: period + 1 });
    const days = timeline.days();
    const todayMwh = total(dischargeMw!.slice(days.indexOf(days[period]!), period)) * timeline.stepHours;
    const earlier = days[period] === 0 ? (unit.cyclesToday ?? 0) : 0;
    return { soc: soc![period - 1], cyclesToday: earlier + todayMwh / unit.dischargeEfficiency / unit.capacityMwh };
  },
  // It must still end where it had to.
  resumed: (unit, { soc = unit.initialSoc, cyclesToday }) => ({
    ...unit,
    initialSoc: soc,
    finalSoc: finalSocOf(unit),
    ...(cyclesToday !== undefined && { cyclesToday }),
  }),
};
