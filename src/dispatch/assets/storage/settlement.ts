import { clamp, total } from '../../../core/numbers.js';
import type { Settlement } from '../../parts/behaviour.js';
import { Lever, ROUNDING_MW, type Day, type Direction, type Offer, type Player } from '../../parts/play.js';
import { Expression } from '../../parts/programme.js';
import { amount } from '../../parts/words.js';
import { addExcess, type StorageColumns } from './model.js';
import {
  cycleRoomMw,
  energyAfter,
  energyBefore,
  energyPath,
  powerToReach,
  startSide,
  type ResolvedStorage,
  type StorageCase,
  type StoragePlant,
  type StorageSetpoints,
} from './physics.js';
import { returningAt } from './reach.js';

/** The least energy at the end of each period from which the plan's later powers still keep its lower bounds and aims. */
function neededPath(unit: ResolvedStorage, plannedMw: Float64Array): Float64Array {
  const plannedMwh = energyPath(unit, plannedMw);
  const neededMwh = unit.minMwh.map((mwh, t) => Math.max(mwh, Math.min(plannedMwh[t]!, unit.target?.mwh[t] ?? 0)));
  if (unit.finalEnergyValue > 0) neededMwh.fill(plannedMwh.at(-1)!, -1);
  for (let t = neededMwh.length - 1; t > 0; t--) {
    neededMwh[t - 1] = Math.max(neededMwh[t - 1]!, energyBefore(unit, t, neededMwh[t]!, plannedMw[t]!));
  }
  return neededMwh;
}

/**
 * A battery keeps to its planned power. Once moved off its planned SOC it steers back: down to all of it, but up only to
 * the energy that the plan goes on to use, since power for the rest would be bought for nothing.
 */
function follow({ actual, played, firstPeriod, forecast, planned }: Day<StoragePlant, StorageSetpoints>): Player {
  const courses = actual.storageUnits.map((unit, index) => {
    const [asPlanned, plannedMw] = [forecast.storageUnits[index]!, planned.storageMw[index]!];
    const storedMwh = energyPath(unit, played.storageMw[index]!)[firstPeriod - 1] ?? unit.initialMwh;
    return {
      unit,
      playedMw: played.storageMw[index]!,
      plannedMw,
      plannedMwh: energyPath(asPlanned, plannedMw),
      neededMwh: neededPath(asPlanned, plannedMw),
      storedMwh,
    };
  });

  function steer({ unit, playedMw, plannedMw, plannedMwh, neededMwh, storedMwh }: (typeof courses)[number], t: number) {
    const mostMw = Math.min(unit.maxDischargeMw[t]!, cycleRoomMw(unit, t, playedMw));
    const toReach = (mwh: number) => clamp(powerToReach(unit, t, storedMwh, mwh), -unit.maxChargeMw[t]!, mostMw);
    const [toPlannedMw, toNeededMw] = [plannedMwh, neededMwh].map((path) => toReach(path[t - firstPeriod]!)) as [
      number,
      number,
    ];
    const wantedMw = Math.max(toPlannedMw, Math.min(plannedMw[t - firstPeriod]!, toNeededMw));
    // Outside its bounds it may wait for the plant, but not move further out.
    const restingMwh = energyAfter(unit, t, storedMwh, 0);
    const [lowestMwh, highestMwh] = [Math.min(unit.floorMwh, restingMwh), Math.max(unit.ceilingMwh, restingMwh)];
    const lever = new Lever(wantedMw, toReach(highestMwh), toReach(lowestMwh));
    const offers = (direction: Direction): Offer[] => {
      const move = (mw: number) => lever.move(direction, mw);
      if (direction < 0) return [{ price: -unit.chargeCost, beforeGrid: 'never', turn: 2, take: move }];
      const dropUnneededCharge = (mw: number) => move(Math.min(mw, Math.min(0, toNeededMw) - lever.mw));
      return [
        { price: -unit.chargeCost, beforeGrid: 'always', turn: 1, take: dropUnneededCharge },
        { price: unit.dischargeCost, beforeGrid: 'never', turn: 2, take: move },
      ];
    };
    return { lever, offers };
  }

  return {
    group: (t) =>
      courses.map((course, index) => {
        const { lever, offers } = steer(course, t);
        return {
          key: course.unit.key,
          suppliedMw: lever.mw,
          offers,
          commit() {
            played.storageMw[index]![t] = lever.mw;
            course.storedMwh = Math.max(0, energyAfter(course.unit, t, course.storedMwh, lever.mw));
          },
        };
      }),
  };
}

/** What a played unit lacked: energy at the end, and in each period the draw that it was too empty to serve. */
function lacksOf(unit: ResolvedStorage, netMw: Float64Array) {
  const pathMwh = energyPath(unit, netMw);
  const noticeable = (mwh: number) => (mwh > 2 * ROUNDING_MW ? mwh : 0);
  const missedMwh = netMw.map((mw, t) => Math.max(0, -energyAfter(unit, t, pathMwh[t - 1] ?? unit.initialMwh, mw)));
  const finalMwh = unit.finalMwh ?? (startSide(unit) < 0 ? 0 : unit.floorMwh);
  const endMwh = noticeable(finalMwh - pathMwh.at(-1)!);
  const belowFloorMwh = startSide(unit) < 0 ? 0 : noticeable(unit.floorMwh - Math.min(...pathMwh));
  return { unit, pathMwh, finalMwh, endMwh, belowFloorMwh, missedMwh, drawMwh: noticeable(total(missedMwh)) };
}

export const storageSettlement: Settlement<StorageCase, StoragePlant, StorageSetpoints, StorageColumns> = {
  aimsOf: (actual, planned) => ({
    storageUnits: actual.storageUnits.map((unit, k) => ({ ...unit, finalSoc: planned.storageUnits[k]!.finalSoc })),
  }),
  follow,
  // The final SOC is priced rather than kept at any cost: as if the unit were refilled from the dearest source.
  // A draw that it could not serve is unserved demand.
  departure({ storageUnits }, actual, played, dearestPrice, unservedPrice) {
    const lacks = actual.storageUnits.map((unit, index) => ({
      ...lacksOf(unit, played.storageMw[index]!),
      price: ((dearestPrice + unit.chargeCost) * actual.stepHours) / unit.law.gain,
    }));
    return {
      eased: {
        storageUnits: storageUnits.map((unit, index) => {
          const { endMwh, belowFloorMwh, pathMwh } = lacks[index]!;
          return {
            ...unit,
            ...(endMwh > 0 && { finalSoc: pathMwh.at(-1)! / unit.capacityMwh }),
            ...(belowFloorMwh > 0 && { minSoc: Math.min(...pathMwh) / unit.capacityMwh }),
          };
        }),
      },
      easePlant: (plant) => ({
        storageUnits: returningAt(plant, played).storageUnits.map((unit, index) => {
          const { unit: stated, pathMwh, missedMwh, drawMwh } = lacks[index]!;
          // The floor gives way only when, and as far as, it did.
          const minMwh = unit.minMwh.map((mwh, t) => Math.min(Math.max(mwh, stated.floorMwh), pathMwh[t]!));
          return { ...unit, minMwh, missableMwh: drawMwh > 0 ? missedMwh : undefined };
        }),
      }),
      owed: {
        mwh: total(lacks.map(({ endMwh, drawMwh }) => endMwh + drawMwh)),
        cost: total(lacks.map(({ endMwh, drawMwh, price }) => endMwh * price + drawMwh * unservedPrice)),
        addCost: (programme, { stores }) =>
          lacks.reduce((cost, { endMwh, finalMwh, price }, index) => {
            const { energy, missed } = stores[index]!;
            if (endMwh > 0) cost.add(addExcess(programme, energy, actual.periods - 1, -1, finalMwh), price);
            return missed.reduce((sum, column) => sum.add(column, unservedPrice), cost);
          }, new Expression()),
      },
      warnings: lacks.flatMap(({ unit: { key }, drawMwh, belowFloorMwh }) => {
        if (drawMwh > 0) return `"${key}" ran empty, and ${amount(drawMwh)} MWh of its draw went unserved.`;
        return belowFloorMwh > 0 ? `"${key}" fell up to ${amount(belowFloorMwh)} MWh below its minSoc.` : [];
      }),
    };
  },
};
