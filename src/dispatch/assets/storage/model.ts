import type { ResolvedStorage } from '../../plant/resolved.js';
import { eachPeriod, type ModelContext } from '../../parts/model-context.js';
import { term, type StoreChain } from '../../parts/programme.js';

function addStorageReserve({ programme, plant, reserveMw }: ModelContext, unit: ResolvedStorage, chain: StoreChain) {
  for (let t = 0; t < plant.periods; t++) {
    if (!(plant.reserveMw[t]! > 0 && unit.holdsReserve[t])) continue;
    const reserve = programme.addColumn(0, unit.maxChargeMw[t]! + unit.maxDischargeMw[t]!);
    reserveMw[t]!.add(reserve);
    const offered = () => term(reserve).add(chain.discharge[t]!).add(chain.charge[t]!, -1);
    programme.addRow(t, -Infinity, offered(), unit.maxDischargeMw[t]!);
    const beyondEnergy = offered();
    if (t > 0) beyondEnergy.add(chain.energy[t - 1]!, -1 / chain.drain);
    else beyondEnergy.constant = -unit.initialMwh / chain.drain;
    programme.addRow(t, -Infinity, beyondEnergy, -unit.reserveFloorMwh / chain.drain);
  }
}

/** Eq. 9 and 14. */
export function addStorageUnit(context: ModelContext, unit: ResolvedStorage): StoreChain {
  const { programme, plant, cost, supplyMw } = context;
  const gain = unit.chargeEfficiency * plant.stepHours;
  const drain = plant.stepHours / unit.dischargeEfficiency;
  const charge = eachPeriod(plant, (t) => programme.addColumn(0, unit.maxChargeMw[t]!));
  const discharge = eachPeriod(plant, (t) => programme.addColumn(0, unit.maxDischargeMw[t]!));
  const energy = eachPeriod(plant, (t) => programme.addColumn(unit.minMwh[t]!, unit.maxMwh[t]!));
  const rows = eachPeriod(plant, (t) => {
    supplyMw[t]!.add(discharge[t]!).add(charge[t]!, -1);
    cost.add(charge[t]!, unit.chargeCost * plant.stepHours).add(discharge[t]!, unit.dischargeCost * plant.stepHours);
    programme.countInTies(charge[t]!, 'charge');
    programme.countInTies(discharge[t]!, 'discharge');
    const account = term(energy[t]!).add(charge[t]!, -gain).add(discharge[t]!, drain);
    if (t > 0) account.add(energy[t - 1]!, -1);
    else account.constant = -unit.initialMwh;
    return programme.addRow(t, 0, account, 0);
  });
  const chain = { charge, discharge, energy, rows, initialMwh: unit.initialMwh, gain, drain };
  // Without losses, doing both at once is the same as doing their difference, and no cheaper.
  if (gain < drain) {
    programme.stores.push(chain);
    charge.forEach((column, t) => programme.pairs.push([column, discharge[t]!]));
  }
  addStorageReserve(context, unit, chain);
  return chain;
}
