import { clamp } from '../../../core/numbers.js';
import {
  constant,
  roomTo,
  type Headroom,
  type KeptRange,
  type Provider,
  type Side,
  type Sold,
} from '../../parts/headroom.js';
import type { Day } from '../../parts/play.js';
import { Expression, term } from '../../parts/programme.js';
import { reserveRates, restingMwh, type StorageColumns } from './model.js';
import {
  energyBefore,
  energyPath,
  powerToReach,
  sideOf,
  type ResolvedStorage,
  type StoragePlant,
  type StorageSetpoints,
} from './physics.js';

/** MWh at its terminals for each MWh in the store. */
const yieldOf = ({ law }: ResolvedStorage, side: Side, stepHours: number) =>
  stepHours / (side > 0 ? law.drain : law.gain);

interface Course {
  netMw(t: number): Expression;
  /** The stored MWh that could be used that way at the end of a period; undefined outside its bounds on that side. */
  storedRoomMwh(side: Side, t: number): Expression | undefined;
  /** What it holds for the loads' upward reserve, and the stored MWh that would be left if that were called. */
  spare?(t: number): { mw: Expression; leftMwh: Expression[] } | undefined;
}

const roomAt = (unit: ResolvedStorage, side: Side, energyMwh: number) =>
  sideOf(unit, energyMwh) === -side
    ? undefined
    : constant(side > 0 ? energyMwh - unit.floorMwh : unit.ceilingMwh - energyMwh);

function providerOf(unit: ResolvedStorage, stepHours: number, course: Course): Provider {
  return {
    key: unit.key,
    room(side, t) {
      const [chargeMw, dischargeMw] = [unit.maxChargeMw[t]!, unit.maxDischargeMw[t]!];
      const before = t > 0 ? course.storedRoomMwh(side, t - 1) : roomAt(unit, side, unit.initialMwh);
      const after = course.storedRoomMwh(side, t);
      if (chargeMw + dischargeMw === 0 || !before || !after) return undefined;
      const spare = side > 0 ? course.spare?.(t) : undefined;
      const mw = roomTo(side > 0 ? dischargeMw : -chargeMw, course.netMw(t), side);
      const mwh = [before, after, ...(spare?.leftMwh ?? [])].map((stored) =>
        new Expression().addExpression(stored, yieldOf(unit, side, stepHours)),
      );
      return { mw: spare ? mw.addExpression(spare.mw, -1) : mw, mwh, atMostMw: chargeMw + dischargeMw };
    },
  };
}

function modelled(unit: ResolvedStorage, store: StorageColumns['stores'][number]): Course {
  const netMw = (t: number) => term(store.discharge[t]!).add(store.charge[t]!, -1);
  return {
    netMw,
    storedRoomMwh(side, t) {
      const limitMwh = side > 0 ? Math.min(unit.floorMwh, unit.minMwh[t]!) : Math.max(unit.ceilingMwh, unit.maxMwh[t]!);
      return sideOf(unit, limitMwh) === 0 ? roomTo(limitMwh, term(store.energy[t]!), side > 0 ? -1 : 1) : undefined;
    },
    spare(t) {
      const column = store.reserve[t];
      if (column === undefined) return undefined;
      const leftMwh = reserveRates(unit).map((rate) =>
        roomTo(unit.floorMwh, restingMwh(unit, store.energy, t), -1).addExpression(netMw(t).add(column), -rate),
      );
      return { mw: term(column), leftMwh };
    },
  };
}

/** It keeps the power that is sold of this period, and the energy and room that the plan's later periods need for theirs. */
function keptRange(day: Day<StoragePlant, StorageSetpoints>, index: number, sold: Sold[]): KeptRange {
  const { actual, forecast, firstPeriod, planned, played } = day;
  const [unit, asPlanned] = [actual.storageUnits[index]!, forecast.storageUnits[index]!];
  const [leastMwh, mostMwh] = ([1, -1] as const).map((side) => {
    const tighter = side > 0 ? Math.max : Math.min;
    const neededMwh = (t: number) => {
      const mwh = sold[t]?.[side > 0 ? 'upMwh' : 'downMwh'];
      const limitMwh = side > 0 ? unit.floorMwh : unit.ceilingMwh;
      return mwh ? limitMwh + (side * mwh) / yieldOf(unit, side, actual.stepHours) : -side * Infinity;
    };
    const path = sold.map((_, t) => tighter(neededMwh(t), neededMwh(t + 1)));
    for (let t = path.length - 1; t > firstPeriod; t--) {
      const plannedMw = planned.storageMw[index]![t - firstPeriod]!;
      path[t - 1] = tighter(path[t - 1]!, energyBefore(asPlanned, t - firstPeriod, path[t]!, plannedMw));
    }
    return path;
  });
  return (t) => {
    const storedMwh = energyPath(unit, played.storageMw[index]!.subarray(0, t)).at(-1) ?? unit.initialMwh;
    const [lowMw, highMw] = [sold[t]!.downMw - unit.maxChargeMw[t]!, unit.maxDischargeMw[t]! - sold[t]!.upMw];
    const toReach = (mwh: number) => clamp(powerToReach(unit, t, storedMwh, mwh), lowMw, highMw);
    return [toReach(mostMwh![t]!), toReach(leastMwh![t]!)];
  };
}

export const storageHeadroom: Headroom<StoragePlant, StorageColumns, StorageSetpoints> = {
  inModel: ({ plant }, { stores }) => ({
    providers: plant.storageUnits.map((unit, k) => providerOf(unit, plant.stepHours, modelled(unit, stores[k]!))),
  }),
  inSchedule: ({ storageUnits, stepHours }, { storageMw }) => ({
    providers: storageUnits.map((unit, k) => {
      const pathMwh = energyPath(unit, storageMw[k]!);
      return providerOf(unit, stepHours, {
        netMw: (t) => constant(storageMw[k]![t]!),
        storedRoomMwh: (side, t) => roomAt(unit, side, pathMwh[t]!),
      });
    }),
  }),
  inPlay: (day, soldOf) =>
    day.actual.storageUnits.flatMap(({ key }, index) => {
      const sold = soldOf([key]);
      return sold ? [[key, keptRange(day, index, sold)]] : [];
    }),
};
