import { total } from '../../../core/numbers.js';
import type { Horizon } from '../../parts/horizon.js';
import type { Emissions } from '../../result/result.js';
import type { GasPlant, GasSetpoints } from './physics.js';

export function measureEmissions(plant: Horizon & GasPlant, { gasMw }: GasSetpoints): { emissions: Emissions } {
  const byAsset = plant.gasUnits.flatMap(({ key, emissionsTonnesPerMwh: rate }, index) =>
    rate === undefined ? [] : { key, tonnes: rate * total(gasMw[index]!) * plant.stepHours },
  );
  return { emissions: { totalTonnes: total(byAsset.map((unit) => unit.tonnes)), byAsset } };
}
