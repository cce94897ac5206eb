import type { Clash, Explanation, Lack } from '../../parts/behaviour.js';
import { amount, CLOSE_MW, IN_OUTAGE, mw } from '../../parts/words.js';
import {
  fullestPath,
  type ResolvedStorage,
  type StorageCase,
  type StoragePlant,
  type StorageSetpoints,
} from './physics.js';
import type { GridPlant, GridSetpoints } from '../grid/physics.js';
import type { RenewablePlant } from '../renewable/physics.js';
import { cyclingWarnings } from './cycling.js';

function limit(unit: ResolvedStorage, lack: Lack, t: number, netMw: number): string {
  if (unit.out[t]) return IN_OUTAGE;
  if (lack === 'surplus') {
    if (netMw > CLOSE_MW) return `must discharge ${mw(netMw)} to keep to its maximum SOC`;
    return -netMw > Math.max(CLOSE_MW, unit.maxChargeMw[t]! - CLOSE_MW)
      ? `charges at its limit of ${mw(-netMw)}`
      : `has room for only ${mw(-netMw)}`;
  }
  if (netMw < -CLOSE_MW) return `must charge at ${mw(-netMw)} for its SOC limits or a later need`;
  return netMw > Math.max(CLOSE_MW, unit.maxDischargeMw[t]! - CLOSE_MW)
    ? `discharges at its limit of ${mw(netMw)}`
    : `gives ${mw(netMw)} and has no more energy to spare`;
}

export function finalSocClash(unit: ResolvedStorage, reachedMwh: number): Required<Clash> {
  const amountMwh = unit.finalMwh! - reachedMwh;
  const [reached, target] = [reachedMwh, unit.finalMwh!].map((energyMwh) => amount(energyMwh / unit.capacityMwh));
  const isChargerFull = reachedMwh > fullestPath(unit).at(-1)! - CLOSE_MW;
  const how = isChargerFull ? 'when charged at full power throughout' : 'with all that the rest of the plant can spare';
  return {
    key: unit.key,
    period: unit.out.length - 1,
    amountMw: amountMwh / unit.law.gain,
    amountMwh,
    description: `reaches SOC ${reached} ${how}, below its finalSoc of ${target} by ${amount(amountMwh)} MWh`,
  };
}

export const storageExplanation: Explanation<
  StorageCase,
  StoragePlant & GridPlant & RenewablePlant,
  StorageSetpoints & GridSetpoints
> = {
  curtailmentWarnings: cyclingWarnings,
  limits: ({ storageUnits }, { storageMw }, lack, t) =>
    storageUnits.map((unit, index) => ({ key: unit.key, description: limit(unit, lack, t, storageMw[index]![t]!) })),
  clashes: ({ storageUnits }) =>
    storageUnits.flatMap((unit) => {
      const reachedMwh = fullestPath(unit).at(-1)!;
      return (unit.finalMwh ?? 0) > reachedMwh + 1e-8 ? finalSocClash(unit, reachedMwh) : [];
    }),
  warnings: ({ storageUnits }) =>
    storageUnits.flatMap(({ key, initialSoc, minSoc, maxSoc }) => {
      if (initialSoc > minSoc - 1e-9 && initialSoc < maxSoc + 1e-9) return [];
      const bound = initialSoc < minSoc ? `below its minSoc of ${minSoc}` : `above its maxSoc of ${maxSoc}`;
      return `"${key}" starts at SOC ${initialSoc}, ${bound}; it returns as fast as the plant allows.`;
    }),
};
