import { total } from '../../../core/numbers.js';
import { eachPeriod, type Horizon } from '../../parts/horizon.js';
import { amount } from '../../parts/words.js';
import type { Curtailment } from '../../result/result.js';
import type { GridPlant, GridSetpoints } from '../grid/physics.js';
import type { RenewablePlant } from '../renewable/physics.js';
import { energyPath, sideOf, type StoragePlant, type StorageSetpoints } from './physics.js';

/** As a share of a battery's capacity, or of its power. */
const NOTICEABLE = 1e-6;
const MAX_NAMED = 3;

/**
 * A battery that discharges while a plant with a penalty is curtailed for lack of use only makes room to charge again:
 * its losses take up power that would have counted as curtailed. Where the grid pays for more import, that is the cause.
 */
export function cyclingWarnings(
  plant: Horizon & StoragePlant & RenewablePlant & GridPlant,
  { storageMw, gridMw }: StorageSetpoints & GridSetpoints,
  curtailment: Curtailment,
): string[] {
  const { grid, renewables, stepHours } = plant;
  const penalised = curtailment.plants.filter(
    (_, k) => renewables[k]!.curtailmentPenalty > Math.max(0, renewables[k]!.operatingCost),
  );
  const unusedMw = eachPeriod(plant, (t) =>
    total(
      penalised.map(({ curtailedMw, linkFullMw, siteFullMw }) => curtailedMw[t]! - linkFullMw[t]! - siteFullMw[t]!),
    ),
  );
  const isPaidToImport = (t: number) =>
    grid.buyPrice[t]! < 0 && gridMw[t]! > 0 && gridMw[t]! < (1 - NOTICEABLE) * grid.importLimitMw[t]!;
  const cycling = plant.storageUnits.flatMap((unit, index) => {
    const netMw = storageMw[index]!;
    const energyMwh = energyPath(unit, netMw);
    const isReturning = (t: number) => sideOf(unit, energyMwh[t - 1] ?? unit.initialMwh) > 0;
    const displacingMw = netMw.filter(
      (mw, t) => mw > 0 && unusedMw[t]! > NOTICEABLE * mw && !isPaidToImport(t) && !isReturning(t),
    );
    const refillingMw = netMw.filter((mw, t) => mw < 0 && !isPaidToImport(t));
    const roundTrip = unit.law.gain / unit.law.drain;
    const lostMwh = Math.min(total(displacingMw) / roundTrip, -total(refillingMw)) * (1 - roundTrip) * stepHours;
    return lostMwh > NOTICEABLE * unit.capacityMwh ? [{ key: unit.key, lostMwh }] : [];
  });
  if (cycling.length === 0) return [];
  const names = cycling.slice(0, MAX_NAMED).map(({ key }) => `"${key}"`);
  const others = cycling.length > names.length ? ` and ${cycling.length - names.length} more` : '';
  return [
    `The plan cycles ${names.join(', ')}${others} only to dodge a curtailment penalty, which loses ` +
      `${amount(total(cycling.map(({ lostMwh }) => lostMwh)))} MWh. If that is not wanted, lower curtailmentPenalty or raise dischargeCost.`,
  ];
}
