import { clamp } from '../../../core/numbers.js';
import { share } from '../../fields/rules.js';
import type { Carry, Physics } from '../../parts/behaviour.js';
import { plain, type Timeline } from '../../parts/horizon.js';
import type { CaseStorageUnit } from './fields.js';

export interface ResolvedStorage {
  key: string;
  capacityMwh: number;
  out: Uint8Array;
  /** 0 in an outage. */
  maxChargeMw: Float64Array;
  maxDischargeMw: Float64Array;
  /** Eq. 14, in MWh for a period: after = retained·before + gain·charge − drain·discharge. */
  law: { retained: number; gain: number; drain: number };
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

type Cells = Pick<ResolvedStorage, 'law' | 'initialMwh'>;
type Unbounded = Omit<ResolvedStorage, 'minMwh' | 'maxMwh' | 'holdsReserve'>;

export function energyAfter({ law }: Cells, beforeMwh: number, netMw: number): number {
  return law.retained * beforeMwh - netMw * (netMw > 0 ? law.drain : law.gain);
}

export function energyBefore({ law }: Cells, afterMwh: number, netMw: number): number {
  return (afterMwh + netMw * (netMw > 0 ? law.drain : law.gain)) / law.retained;
}

/** The net power that leads from one energy to the other, whatever the power limits. */
export function powerToReach({ law }: Cells, beforeMwh: number, afterMwh: number): number {
  const releasedMwh = law.retained * beforeMwh - afterMwh;
  return releasedMwh / (releasedMwh > 0 ? law.drain : law.gain);
}

/** The most that it could give in period `t`; what it does not give of this is its reserve. */
export function reserveReachMw(unit: ResolvedStorage, t: number, beforeMwh: number): number {
  return Math.min(unit.maxDischargeMw[t]!, (energyAfter(unit, beforeMwh, 0) - unit.floorMwh) / unit.law.drain);
}

/** The energy at the end of each period. */
export function energyPath(unit: Cells, netMw: Float64Array): Float64Array {
  let energyMwh = unit.initialMwh;
  return netMw.map((mw) => (energyMwh = energyAfter(unit, energyMwh, mw)));
}

/** 1 above the ceiling and −1 below the floor, by more than a solver's tolerance: the sign of the power that leads back. */
export function sideOf(unit: Unbounded, energyMwh: number, toleranceMwh = 1e-7 * unit.capacityMwh): -1 | 0 | 1 {
  return energyMwh > unit.ceilingMwh + toleranceMwh ? 1 : energyMwh < unit.floorMwh - toleranceMwh ? -1 : 0;
}

export function startSide(unit: Unbounded): -1 | 0 | 1 {
  return sideOf(unit, unit.initialMwh, 1e-10 * unit.capacityMwh);
}

/** The unit with bounds that give way as far as these two paths lie outside them. */
export function boundedBy(unit: Unbounded, lowMwh: Float64Array, highMwh = lowMwh): ResolvedStorage {
  const minMwh = lowMwh.map((mwh) => Math.min(unit.floorMwh, mwh));
  const holdsReserve = unit.out.map((out, t) => Number(!out && sideOf(unit, lowMwh[t - 1] ?? unit.initialMwh) >= 0));
  if (unit.finalMwh !== undefined) minMwh.fill(unit.finalMwh, -1);
  return { ...unit, minMwh, maxMwh: highMwh.map((mwh) => Math.max(unit.ceilingMwh, mwh)), holdsReserve };
}

export function fullestPath(unit: Unbounded): Float64Array {
  return energyPath(
    unit,
    unit.maxChargeMw.map((mw) => -mw),
  );
}

/** With the bounds of a return at full power, which is all that the unit can know without the rest of the plant. */
export function boundedAtFullPower(unit: Unbounded): ResolvedStorage {
  return boundedBy(unit, fullestPath(unit), energyPath(unit, unit.maxDischargeMw));
}

export function finalSocOf(unit: CaseStorageUnit): number {
  return unit.finalSoc ?? Math.min(unit.initialSoc, unit.maxSoc);
}

function resolveUnit(unit: CaseStorageUnit, timeline: Timeline): ResolvedStorage {
  const { key, capacityMwh, chargeEfficiency, dischargeEfficiency, chargeCost, dischargeCost } = unit;
  const { stepHours } = timeline;
  return boundedAtFullPower({
    key,
    capacityMwh,
    chargeCost,
    dischargeCost,
    out: timeline.out(unit.outages),
    maxChargeMw: timeline.values(unit.maxChargeMw, unit.outages),
    maxDischargeMw: timeline.values(unit.maxDischargeMw, unit.outages),
    law: { retained: 1, gain: chargeEfficiency * stepHours, drain: stepHours / dischargeEfficiency },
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

export const storageCarry: Carry<CaseStorageUnit, { soc?: number }> = {
  fields: { soc: share.optional() },
  initial: ({ initialSoc }) => ({ soc: initialSoc }),
  reached: ({ key }, schedule, period) => ({ soc: schedule[key]!.soc![period - 1] }),
  // It must still end where it had to.
  resumed: (unit, { soc = unit.initialSoc }) => ({ ...unit, initialSoc: soc, finalSoc: finalSocOf(unit) }),
};
