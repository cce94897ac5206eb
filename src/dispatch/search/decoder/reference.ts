import type { ResolvedCase, ResolvedGasUnit } from '../../plant/resolved.js';
import { total } from '../numbers.js';
import { Balancer } from './balancer.js';

/** A plain merit-order dispatch with idle storage. Genes are departures from it. */
export interface Reference {
  prices: Float64Array;
  gasMw: Float64Array[];
  /** The size of an ordinary price in this case; never 0. */
  typicalPrice: number;
}

/** Without valve points, and where it can be switched, as a unit that runs from zero at its full-load average cost. */
function smoothed(unit: ResolvedGasUnit): ResolvedGasUnit {
  if (!unit.commitment || unit.maxMw === 0) return { ...unit, valvePoint: undefined };
  return {
    ...unit,
    valvePoint: undefined,
    minMw: 0,
    initialMw: undefined,
    rampUpMw: Infinity,
    rampDownMw: Infinity,
    startLimitMw: unit.maxMw,
    linearCost: unit.linearCost.map((cost) => cost + unit.noLoadCost / unit.maxMw),
  };
}

export function referenceDispatch(plant: ResolvedCase): Reference {
  const balancer = new Balancer({ ...plant, gasUnits: plant.gasUnits.map(smoothed) });
  balancer.run(false);
  const { prices, dearestPrice } = balancer;
  const sizes = prices.map(Math.abs).sort();
  const typical = sizes[sizes.length >> 1]! || total(sizes) / sizes.length;
  return {
    prices,
    gasMw: balancer.gas.map((bidder) => bidder.powerMw),
    typicalPrice: Math.max(typical, dearestPrice / 100),
  };
}
