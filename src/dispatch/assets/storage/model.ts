import type { Model } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import { readColumns, type ModelContext } from '../../parts/model-context.js';
import { Expression, term, type Programme } from '../../parts/programme.js';
import { storageChain } from './bound.js';
import type { StoreColumns } from './cheapest-plan.js';
import { losesAtRest, type ResolvedStorage, type StoragePlant, type StorageSetpoints } from './physics.js';

export interface StorageColumns {
  /** `reserve` is what it holds for the loads' upward reserve, in the periods that ask for any. */
  stores: (StoreColumns & { reserve: (number | undefined)[] })[];
}

/** What period `t` would end with if the unit rested. */
export function restingMwh({ law, drawnMwh, initialMwh }: ResolvedStorage, energy: number[], t: number): Expression {
  const resting = t > 0 ? term(energy[t - 1]!, law.retained) : new Expression();
  resting.constant = (t > 0 ? 0 : law.retained * initialMwh) - drawnMwh[t]!;
  return resting;
}

/** A column for the MWh by which the energy of period `t` lies above (`side` 1) or below (−1) a limit. */
export function addExcess(programme: Programme, energy: number[], t: number, side: number, limitMwh: number): number {
  const farthestMwh = (side > 0 ? programme.upper : programme.lower)[energy[t]!]!;
  const excess = programme.addColumn(0, Math.max(0, side * (farthestMwh - limitMwh)));
  programme.addRow(t, -Infinity, term(energy[t]!, side).add(excess, -1), side * limitMwh);
  return excess;
}

/** What steers a plan without being paid: the soft target, and the worth of the energy at the end. */
function addAims({ programme, plant, cost }: ModelContext, unit: ResolvedStorage, { energy }: StoreColumns) {
  const { target, finalEnergyValue } = unit;
  target?.mwh.forEach((mwh, t) => {
    if (mwh > unit.minMwh[t]!) cost.add(addExcess(programme, energy, t, -1, mwh), target.price * plant.stepHours);
  });
  cost.add(energy.at(-1)!, -finalEnergyValue).constant += finalEnergyValue * unit.initialMwh;
}

function addCycleLimit({ programme }: ModelContext, { cycleLimit, law }: ResolvedStorage, store: StoreColumns) {
  let dayMwh = new Expression();
  cycleLimit?.dayOfPeriod.forEach((day, t, days) => {
    dayMwh.add(store.discharge[t]!, law.drain);
    if (days[t + 1] === day) return;
    programme.addRow(t, -Infinity, dayMwh, cycleLimit.dailyMwh[day]!);
    dayMwh = new Expression();
  });
}

/** The MWh that a MW of reserve takes. Charging that only keeps the unit at its floor cannot be given up. */
export function reserveRates(unit: ResolvedStorage): number[] {
  const { gain, drain } = unit.law;
  return gain < drain && losesAtRest(unit) ? [drain, gain] : [drain];
}

function addReserve({ programme, plant, reserveMw }: ModelContext, unit: ResolvedStorage, store: StoreColumns) {
  const rates = reserveRates(unit);
  return eachPeriod(plant, (t) => {
    if (!(plant.reserveMw[t]! > 0 && unit.holdsReserve[t])) return undefined;
    const reserve = programme.addColumn(0, unit.maxChargeMw[t]! + unit.maxDischargeMw[t]!);
    reserveMw[t]!.add(reserve);
    const offered = () => term(reserve).add(store.discharge[t]!).add(store.charge[t]!, -1);
    programme.addRow(t, -Infinity, offered(), unit.maxDischargeMw[t]!);
    for (const rate of rates) {
      const beyondEnergy = offered().addExpression(restingMwh(unit, store.energy, t), -1 / rate);
      programme.addRow(t, -Infinity, beyondEnergy, -unit.floorMwh / rate);
    }
    return reserve;
  });
}

/** Eq. 9 and 14. */
export function addStorageUnit(context: ModelContext, unit: ResolvedStorage): StorageColumns['stores'][number] {
  const { programme, plant, cost, supplyMw } = context;
  const { gain, drain } = unit.law;
  const charge = eachPeriod(plant, (t) => programme.addColumn(0, unit.maxChargeMw[t]!));
  const discharge = eachPeriod(plant, (t) => programme.addColumn(0, unit.maxDischargeMw[t]!));
  const energy = eachPeriod(plant, (t) => programme.addColumn(unit.minMwh[t]!, unit.maxMwh[t]!));
  const missed = Array.from(unit.missableMwh ?? [], (mwh) => programme.addColumn(0, mwh));
  const rows = eachPeriod(plant, (t) => {
    supplyMw[t]!.add(discharge[t]!).add(charge[t]!, -1);
    cost.add(charge[t]!, unit.chargeCost * plant.stepHours).add(discharge[t]!, unit.dischargeCost * plant.stepHours);
    programme.countInTies(charge[t]!, 'charge');
    programme.countInTies(discharge[t]!, 'discharge');
    const account = term(energy[t]!).add(charge[t]!, -gain).add(discharge[t]!, drain);
    if (unit.missableMwh) account.add(missed[t]!, -1);
    return programme.addRow(t, 0, account.addExpression(restingMwh(unit, energy, t), -1), 0);
  });
  const store = { charge, discharge, energy, missed, rows };
  // Without losses, doing both at once is the same as doing their difference, and no cheaper.
  if (gain < drain) {
    const chain = storageChain(unit, store, (t) => restingMwh(unit, energy, t));
    // A chain's own plan knows no unserved draw.
    if (!unit.missableMwh) programme.chains.push(chain);
    programme.pairs.push(...chain.pairs);
  }
  addAims(context, unit, store);
  addCycleLimit(context, unit, store);
  return { ...store, reserve: addReserve(context, unit, store) };
}

export const storageModel: Model<StoragePlant, StorageColumns, StorageSetpoints> = {
  add: (context) => ({ stores: context.plant.storageUnits.map((unit) => addStorageUnit(context.at(unit.key), unit)) }),
  read: ({ stores }, values) => ({
    storageMw: stores.map(({ charge, discharge }) =>
      readColumns(discharge, values).map((mw, t) => mw - values[charge[t]!]!),
    ),
  }),
};
