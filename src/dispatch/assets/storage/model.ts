import type { Model } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import { readColumns, type ModelContext } from '../../parts/model-context.js';
import { Expression, term } from '../../parts/programme.js';
import { storageChain } from './bound.js';
import type { StoreColumns } from './cheapest-plan.js';
import type { ResolvedStorage, StoragePlant, StorageSetpoints } from './physics.js';

export interface StorageColumns {
  stores: StoreColumns[];
}

/** What period `t` would end with if the unit rested. */
function restingMwh({ law, initialMwh }: ResolvedStorage, energy: number[], t: number): Expression {
  if (t > 0) return term(energy[t - 1]!, law.retained);
  return Object.assign(new Expression(), { constant: law.retained * initialMwh });
}

function addReserve({ programme, plant, reserveMw }: ModelContext, unit: ResolvedStorage, store: StoreColumns) {
  for (let t = 0; t < plant.periods; t++) {
    if (!(plant.reserveMw[t]! > 0 && unit.holdsReserve[t])) continue;
    const reserve = programme.addColumn(0, unit.maxChargeMw[t]! + unit.maxDischargeMw[t]!);
    reserveMw[t]!.add(reserve);
    const offered = () => term(reserve).add(store.discharge[t]!).add(store.charge[t]!, -1);
    programme.addRow(t, -Infinity, offered(), unit.maxDischargeMw[t]!);
    const beyondEnergy = offered().addExpression(restingMwh(unit, store.energy, t), -1 / unit.law.drain);
    programme.addRow(t, -Infinity, beyondEnergy, -unit.floorMwh / unit.law.drain);
  }
}

/** Eq. 9 and 14. */
export function addStorageUnit(context: ModelContext, unit: ResolvedStorage): StoreColumns {
  const { programme, plant, cost, supplyMw } = context;
  const { gain, drain } = unit.law;
  const charge = eachPeriod(plant, (t) => programme.addColumn(0, unit.maxChargeMw[t]!));
  const discharge = eachPeriod(plant, (t) => programme.addColumn(0, unit.maxDischargeMw[t]!));
  const energy = eachPeriod(plant, (t) => programme.addColumn(unit.minMwh[t]!, unit.maxMwh[t]!));
  const rows = eachPeriod(plant, (t) => {
    supplyMw[t]!.add(discharge[t]!).add(charge[t]!, -1);
    cost.add(charge[t]!, unit.chargeCost * plant.stepHours).add(discharge[t]!, unit.dischargeCost * plant.stepHours);
    programme.countInTies(charge[t]!, 'charge');
    programme.countInTies(discharge[t]!, 'discharge');
    const account = term(energy[t]!).add(charge[t]!, -gain).add(discharge[t]!, drain);
    return programme.addRow(t, 0, account.addExpression(restingMwh(unit, energy, t), -1), 0);
  });
  const store = { charge, discharge, energy, rows };
  // Without losses, doing both at once is the same as doing their difference, and no cheaper.
  if (gain < drain) {
    const chain = storageChain(unit, store, (t) => restingMwh(unit, energy, t));
    programme.chains.push(chain);
    programme.pairs.push(...chain.pairs);
  }
  addReserve(context, unit, store);
  return store;
}

export const storageModel: Model<StoragePlant, StorageColumns, StorageSetpoints> = {
  add: (context) => ({ stores: context.plant.storageUnits.map((unit) => addStorageUnit(context, unit)) }),
  read: ({ stores }, values) => ({
    storageMw: stores.map(({ charge, discharge }) =>
      readColumns(discharge, values).map((mw, t) => mw - values[charge[t]!]!),
    ),
  }),
};
