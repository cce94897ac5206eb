import type { ResolvedCase } from '../plant/resolved.js';

const UNSERVED_FACTOR = 10;

/** What a settlement charges for missing the limits that a plan must keep. */
export interface PenaltyPrices {
  /** Per MWh of unserved demand, and of surplus that nothing could take. */
  unserved: number;
  /** For each storage unit, per MWh that it ends below its final SOC. */
  storageShortfall: number[];
}

/** The size of the dearest price for one more MWh over the horizon; at least 1, so that nothing is ever free. */
function dearestPrice({ grid, gasUnits, renewables, interruptibleLoads }: ResolvedCase): number {
  const largest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return Math.max(
    1,
    largest(grid.buyPrice),
    largest(grid.sellPrice),
    ...gasUnits.map((unit) => largest(unit.linearCost) + 2 * unit.quadraticCost * unit.maxMw),
    ...renewables.map((plant) => plant.operatingCost / plant.deliveredShare),
    ...interruptibleLoads.map((load) => load.compensation),
  );
}

/** Set so that no plan gains by failing: a battery is refilled from the dearest source. */
export function penaltyPrices(actual: ResolvedCase, unservedEnergyPrice: number | undefined): PenaltyPrices {
  const dearest = dearestPrice(actual);
  return {
    unserved: unservedEnergyPrice ?? UNSERVED_FACTOR * dearest,
    storageShortfall: actual.storageUnits.map((unit) => (dearest + unit.chargeCost) / unit.chargeEfficiency),
  };
}
