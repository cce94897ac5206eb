import type { AssetSlot as AnySlot } from '../assets/kinds.js';
import type { CaseFile } from '../case/case-file.js';
import { placeKeyOf } from '../fields/common.js';
import type { CostBreakdown } from '../result/result.js';
import type { Schedule } from '../result/schedule.js';
import { checkBalance, checkLoad } from './balance.js';
import { checkGasUnit } from './gas.js';
import { checkGrid } from './grid.js';
import { Inspection, type Violation } from './inspection.js';
import { checkInterruptions } from './interruptions.js';
import { checkPlaces } from './places.js';
import { checkRenewablePlant } from './renewables.js';
import { checkReserveProducts } from './reserve.js';
import { checkShape } from './shape.js';
import { checkShiftableLoad } from './shiftable.js';
import { checkStorageUnit } from './storage.js';

export interface Verification {
  /** Empty when the schedule keeps every rule. A long list is cut short. */
  violations: Violation[];
  /** NaN when the schedule's shape is wrong. */
  totalCost: number;
  costs: CostBreakdown;
}

const each =
  <Asset extends Record<string, unknown>>(check: (asset: Asset, inspection: Inspection) => void) =>
  (assets: Asset[], inspection: Inspection) =>
    assets.forEach((asset) => check(asset, inspection.behind(placeKeyOf(asset))));

/** Places are checked together, once the assets behind them have been. */
type AssetSlot = Exclude<AnySlot, 'hvdcLinks' | 'sites'>;

const CHECKS: { [Slot in AssetSlot]: (assets: NonNullable<CaseFile[Slot]>, inspection: Inspection) => void } = {
  grid: checkGrid,
  loads: each(checkLoad),
  gasUnits: each(checkGasUnit),
  windFarms: each(checkRenewablePlant),
  pvPlants: each(checkRenewablePlant),
  storageUnits: each(checkStorageUnit),
  interruptibleLoads: checkInterruptions,
  shiftableLoads: each(checkShiftableLoad),
  reserveProducts: checkReserveProducts,
};

function checkSlot<Slot extends AssetSlot>(slot: Slot, inspection: Inspection): void {
  const assets = inspection.caseFile[slot];
  if (assets) CHECKS[slot](assets, inspection);
}

function verify(inspection: Inspection): Verification {
  const shapeFaults = checkShape(inspection.caseFile, inspection.schedule);
  if (shapeFaults.length > 0) return { violations: shapeFaults, totalCost: NaN, costs: inspection.costs() };
  for (const slot of Object.keys(CHECKS) as AssetSlot[]) checkSlot(slot, inspection);
  checkPlaces(inspection);
  checkBalance(inspection);
  const costs = inspection.costs();
  return { violations: inspection.violations, totalCost: costs.cash + costs.penalties, costs };
}

/**
 * Recomputes every limit and cost of a schedule from the case file. It uses neither a solver's code nor the resolved
 * case, so that a fault in those cannot hide itself. Trajectories are not looked at.
 */
export function verifySchedule(caseFile: CaseFile, schedule: unknown): Verification {
  return verify(new Inspection(caseFile, schedule as Schedule));
}

/** The same for what a plant did, or could have done, in following a plan that was made for other numbers. */
export function verifyPlayed(caseFile: CaseFile, schedule: Schedule): Verification {
  return verify(new Inspection(caseFile, schedule, false));
}
