import type { Clash, Explanation, Lack } from '../../parts/behaviour.js';
import { amount, CLOSE_MW, IN_OUTAGE, mw } from '../../parts/words.js';
import {
  cycleRoomMw,
  fullestPath,
  losesAtRest,
  startSide,
  type ResolvedStorage,
  type StorageCase,
  type StoragePlant,
  type StorageSetpoints,
} from './physics.js';
import type { GridPlant, GridSetpoints } from '../grid/physics.js';
import type { RenewablePlant } from '../renewable/physics.js';
import { cyclingWarnings } from './cycling.js';

const lossesOf = ({ drawnMwh }: ResolvedStorage) => (drawnMwh.some((mwh) => mwh > 0) ? 'draw' : 'self-discharge');

function limit(unit: ResolvedStorage, lack: Lack, t: number, powerMw: Float64Array): string {
  const netMw = powerMw[t]!;
  if (unit.out[t]) return IN_OUTAGE;
  if (unit.maxChargeMw[t] === 0 && unit.maxDischargeMw[t] === 0) return 'is not available';
  if (lack === 'surplus') {
    if (netMw > CLOSE_MW) return `must discharge ${mw(netMw)} to keep to its maximum SOC`;
    return -netMw > Math.max(CLOSE_MW, unit.maxChargeMw[t]! - CLOSE_MW)
      ? `charges at its limit of ${mw(-netMw)}`
      : `has room for only ${mw(-netMw)}`;
  }
  if (netMw < -CLOSE_MW && losesAtRest(unit)) {
    return `must charge at ${mw(-netMw)} to cover its ${lossesOf(unit)} and keep its SOC limits (lower those, or supply more)`;
  }
  if (netMw > cycleRoomMw(unit, t, powerMw) - CLOSE_MW)
    return `gives ${mw(netMw)}, all that its maxCyclesPerDay leaves`;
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
  const cure = losesAtRest(unit)
    ? `, after its ${lossesOf(unit)}. Lower finalSoc, which is the initial SOC unless it is given`
    : '';
  return {
    key: unit.key,
    period: unit.out.length - 1,
    amountMw: amountMwh / unit.law.gain,
    amountMwh,
    description: `reaches SOC ${reached} ${how}, below its finalSoc of ${target} by ${amount(amountMwh)} MWh${cure}`,
  };
}

/** Where its draw or self-discharge takes a unit furthest below its floor, however it is charged. */
function floorClash(unit: ResolvedStorage): Clash | undefined {
  const pathMwh = fullestPath(unit);
  const lowestMwh = Math.min(...pathMwh);
  const amountMwh = (startSide(unit) < 0 ? 0 : unit.floorMwh) - lowestMwh;
  if (amountMwh <= 1e-8) return undefined;
  const outcome =
    lowestMwh < 0 ? 'runs empty' : `falls below its minSoc of ${amount(unit.floorMwh / unit.capacityMwh)}`;
  const field = lossesOf(unit) === 'draw' ? 'drawMw' : 'selfDischargePerHour';
  return {
    key: unit.key,
    period: pathMwh.indexOf(lowestMwh),
    amountMw: amountMwh / unit.law.gain,
    amountMwh,
    description:
      `cannot cover its ${lossesOf(unit)}: it ${outcome} even when charged at full power whenever it is available. ` +
      `Lower ${field}${unit.floorMwh > 0 ? ' or minSoc' : ''}, or raise availability, maxChargeMw, initialSoc or capacityMwh`,
  };
}

export const storageExplanation: Explanation<
  StorageCase,
  StoragePlant & GridPlant & RenewablePlant,
  StorageSetpoints & GridSetpoints
> = {
  curtailmentWarnings: cyclingWarnings,
  limits: ({ storageUnits }, { storageMw }, lack, t) =>
    storageUnits.map((unit, index) => ({ key: unit.key, description: limit(unit, lack, t, storageMw[index]!) })),
  clashes: ({ storageUnits }) =>
    storageUnits.flatMap((unit) => {
      const reachedMwh = fullestPath(unit).at(-1)!;
      return floorClash(unit) ?? ((unit.finalMwh ?? 0) > reachedMwh + 1e-8 ? finalSocClash(unit, reachedMwh) : []);
    }),
  warnings: ({ storageUnits }) =>
    storageUnits.flatMap(({ key, initialSoc, minSoc, maxSoc }) => {
      if (initialSoc > minSoc - 1e-9 && initialSoc < maxSoc + 1e-9) return [];
      const bound = initialSoc < minSoc ? `below its minSoc of ${minSoc}` : `above its maxSoc of ${maxSoc}`;
      return `"${key}" starts at SOC ${initialSoc}, ${bound}; it returns as fast as the plant allows.`;
    }),
};
