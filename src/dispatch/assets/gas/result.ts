import type { Horizon } from '../../parts/horizon.js';
import type { Emissions } from '../../result/result.js';
import type { GasPlant, GasSetpoints } from './physics.js';

export function measureEmissions(plant: Horizon & GasPlant, { gasMw }: GasSetpoints): { emissions: Emissions } {
  const byAsset = plant.gasUnits.flatMap(({ key, emissionsTonnesPerMwh: rate }, index) =>
    rate === undefined ? [] : { key, tonnes: rate * gasMw[index]!.reduce((sum, mw) => sum + mw) * plant.stepHours },
  );
  return { emissions: { totalTonnes: byAsset.reduce((sum, unit) => sum + unit.tonnes, 0), byAsset } };
}
