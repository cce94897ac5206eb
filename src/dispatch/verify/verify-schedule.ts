import type { CaseFile } from '../case/case-file.js';
import type { CostBreakdown } from '../result/result.js';
import type { Schedule } from '../plant/schedule.js';
import { checkDemand } from './demand.js';
import { checkGasUnit } from './gas.js';
import { checkGrid } from './grid.js';
import { Inspection, type Violation } from './inspection.js';
import { checkLink, checkRenewablePlant } from './renewables.js';
import { checkShape } from './shape.js';
import { checkStorageUnit } from './storage.js';

export interface Verification {
  /** Empty when the schedule keeps every rule. A long list is cut short. */
  violations: Violation[];
  /** NaN when the schedule's shape is wrong. */
  totalCost: number;
  costs: CostBreakdown;
}

/**
 * Recomputes every limit and cost of a schedule from the case file. It uses neither a solver's code nor the resolved
 * case, so that a fault in those cannot hide itself. Trajectories are not looked at.
 */
export function verifySchedule(caseFile: CaseFile, schedule: unknown): Verification {
  const inspection = new Inspection(caseFile, schedule as Schedule);
  const shapeFaults = checkShape(caseFile, schedule);
  if (shapeFaults.length > 0) return { violations: shapeFaults, totalCost: NaN, costs: inspection.costs() };

  if (caseFile.grid) checkGrid(caseFile.grid, inspection);
  for (const unit of caseFile.gasUnits) checkGasUnit(unit, inspection);
  for (const plant of [...caseFile.windFarms, ...caseFile.pvPlants]) checkRenewablePlant(plant, inspection);
  for (const link of caseFile.hvdcLinks) checkLink(link, inspection);
  for (const unit of caseFile.storageUnits) checkStorageUnit(unit, inspection);
  checkDemand(inspection);

  const costs = inspection.costs();
  return { violations: inspection.violations, totalCost: costs.cash + costs.penalties, costs };
}
