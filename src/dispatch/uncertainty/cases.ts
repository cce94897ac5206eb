import type { CaseGrid } from '../assets/grid/fields.js';
import { imbalancePrices } from '../assets/grid/physics.js';
import type { CaseFile, CaseTrajectory } from '../case/case-file.js';
import { perPeriodArray } from '../parts/horizon.js';
import { withImbalancePrices } from '../plant/imbalance.js';

/**
 * A stated imbalance price counts as no better than the auction's. A single one, the same both ways, is not known in time
 * and would leave a deviation free on one side, so the default spread takes its place.
 */
export function withNothingToBetOn(grid: CaseGrid, caseFile: CaseFile): CaseGrid {
  const { imbalanceBuyPrice, imbalanceSellPrice, ...unpriced } = caseFile.grid!;
  if (imbalanceBuyPrice === undefined) return grid;
  const { periods } = caseFile;
  const spread = withImbalancePrices({ ...caseFile, grid: unpriced }).caseFile.grid!.imbalanceSpread!;
  const { buy, sell } = imbalancePrices(grid, periods);
  const worst = (side: 1 | -1, stated: Float64Array, dayAhead: Float64Array) =>
    Array.from(dayAhead, (price, t) =>
      buy[t] === sell[t] ? price + side * spread : side * Math.max(side * price, side * stated[t]!),
    );
  return {
    ...grid,
    imbalanceBuyPrice: worst(1, buy, perPeriodArray(grid.buyPrice, periods)),
    imbalanceSellPrice: worst(-1, sell, perPeriodArray(grid.sellPrice, periods)),
  };
}

export function hasPriceTrajectories({ trajectories = [] }: CaseFile): boolean {
  return trajectories.some(({ buyPrice, sellPrice }) => buyPrice !== undefined || sellPrice !== undefined);
}

/** The ordinary case with the numbers of one trajectory, or without one, with its own. */
export function trajectoryCase(caseFile: CaseFile, trajectory?: CaseTrajectory): CaseFile {
  const { trajectories, risk, bidding, ...ordinary } = caseFile;
  if (ordinary.grid) {
    const { buyPrice = ordinary.grid.buyPrice, sellPrice = ordinary.grid.sellPrice } = trajectory ?? {};
    const grid = { ...ordinary.grid, buyPrice, sellPrice };
    ordinary.grid = bidding && !bidding.betOnImbalance ? withNothingToBetOn(grid, caseFile) : grid;
  }
  if (!trajectory) return ordinary;
  const withAvailability = (plants: CaseFile['windFarms']) =>
    plants.map((plant) => ({ ...plant, availableMw: trajectory.availableMw[plant.key] ?? plant.availableMw }));
  return {
    ...ordinary,
    windFarms: withAvailability(caseFile.windFarms),
    pvPlants: withAvailability(caseFile.pvPlants),
    loads: caseFile.loads.map((load) => ({ ...load, demandMw: trajectory.demandMw[load.key] ?? load.demandMw })),
  };
}

/** The ordinary case whose numbers a result's own `schedule` is for. */
export function scheduledCase(caseFile: CaseFile, uncertainty?: { scheduleTrajectory: number | null }): CaseFile {
  return trajectoryCase(caseFile, caseFile.trajectories?.[uncertainty?.scheduleTrajectory ?? -1]);
}

/** Scaled to add up to exactly 1, which a case need only do to six digits. */
export function probabilitiesOf({ trajectories = [] }: CaseFile): number[] {
  const total = trajectories.reduce((sum, { probability }) => sum + probability, 0);
  return trajectories.map(({ probability }) => probability / total);
}
