import { clamp } from '../../../core/numbers.js';
import type { Settlement } from '../../parts/behaviour.js';
import { Lever, ROUNDING_MW, totalMw, type Day, type Direction, type Offer, type Player } from '../../parts/play.js';
import { Expression } from '../../parts/programme.js';
import type { StorageColumns } from './model.js';
import {
  energyAfter,
  energyBefore,
  energyPath,
  powerToReach,
  sideOf,
  type ResolvedStorage,
  type StorageCase,
  type StoragePlant,
  type StorageSetpoints,
} from './physics.js';
import { addExcess, returningAt } from './reach.js';

/** The least energy at the end of each period from which the plan's later powers still keep its lower bounds. */
function neededPath(unit: ResolvedStorage, plannedMw: Float64Array): Float64Array {
  const neededMwh = unit.minMwh.slice();
  for (let t = neededMwh.length - 1; t > 0; t--) {
    neededMwh[t - 1] = Math.max(neededMwh[t - 1]!, energyBefore(unit, neededMwh[t]!, plannedMw[t]!));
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
      plannedMw,
      plannedMwh: energyPath(asPlanned, plannedMw),
      neededMwh: neededPath(asPlanned, plannedMw),
      storedMwh,
    };
  });

  function steer({ unit, plannedMw, plannedMwh, neededMwh, storedMwh }: (typeof courses)[number], t: number) {
    const toReach = (mwh: number) =>
      clamp(powerToReach(unit, storedMwh, mwh), -unit.maxChargeMw[t]!, unit.maxDischargeMw[t]!);
    const [toPlannedMw, toNeededMw] = [plannedMwh, neededMwh].map((path) => toReach(path[t - firstPeriod]!)) as [
      number,
      number,
    ];
    const wantedMw = Math.max(toPlannedMw, Math.min(plannedMw[t - firstPeriod]!, toNeededMw));
    // Outside its bounds it may wait for the plant, but not move further out.
    const lowestMwh = Math.min(
      unit.floorMwh,
      sideOf(unit, storedMwh) < 0 ? energyAfter(unit, storedMwh, 0) : storedMwh,
    );
    const highestMwh = Math.max(unit.ceilingMwh, storedMwh);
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
    group(t) {
      const steered = courses.map((course) => steer(course, t));
      return {
        suppliedMw: totalMw(steered.map(({ lever }) => lever)),
        offers: (direction) => steered.flatMap(({ offers }) => offers(direction)),
        commit: () =>
          courses.forEach((course, index) => {
            const netMw = (played.storageMw[index]![t] = steered[index]!.lever.mw);
            course.storedMwh = energyAfter(course.unit, course.storedMwh, netMw);
          }),
      };
    },
  };
}

export const storageSettlement: Settlement<StorageCase, StoragePlant, StorageSetpoints, StorageColumns> = {
  aimsOf: (actual, planned) => ({
    storageUnits: actual.storageUnits.map((unit, k) => ({ ...unit, finalSoc: planned.storageUnits[k]!.finalSoc })),
  }),
  follow,
  // The final SOC is priced rather than kept at any cost: as if the battery were refilled from the dearest source.
  departure({ storageUnits }, actual, played, dearestPrice) {
    const eased = [...storageUnits];
    const short = actual.storageUnits.flatMap((unit, index) => {
      const endMwh = energyPath(unit, played.storageMw[index]!).at(-1)!;
      const { finalMwh = -Infinity } = unit;
      if (finalMwh - endMwh <= 2 * ROUNDING_MW) return [];
      eased[index] = { ...storageUnits[index]!, finalSoc: Math.max(0, endMwh / unit.capacityMwh) };
      const price = ((dearestPrice + unit.chargeCost) * actual.stepHours) / unit.law.gain;
      return { index, finalMwh, mwh: finalMwh - endMwh, price };
    });
    return {
      eased: { storageUnits: eased },
      easePlant: (plant) => returningAt(plant, played),
      owed: {
        mwh: short.reduce((sum, { mwh }) => sum + mwh, 0),
        cost: short.reduce((sum, { mwh, price }) => sum + mwh * price, 0),
        addCost: (programme, { stores }) =>
          short.reduce(
            (cost, { index, finalMwh, price }) =>
              cost.add(addExcess(programme, stores[index]!.energy, actual.periods - 1, -1, finalMwh), price),
            new Expression(),
          ),
      },
    };
  },
};
