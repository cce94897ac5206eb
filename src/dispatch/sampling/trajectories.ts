import { probit } from 'simple-statistics';
import type { CaseTrajectory } from '../case/case-file.js';
import { drawNormalPaths } from './copula.js';
import type { ErrorDependence } from './dependence.js';

/** The forecast distribution of one plant or load in MW, or of one of the grid's prices. */
export interface UncertainProfile {
  key: string;
  field: 'availableMw' | 'demandMw' | 'buyPrice' | 'sellPrice';
  /** Index of its errors in the dependence. Profiles that are scaled from one series share a source. */
  source: number;
  /** At least two, in rising order of level. */
  quantiles: readonly { level: number; values: ArrayLike<number> }[];
  /** Prices have no ceiling. */
  maxMw?: number;
}

const isPrice = (field: string) => field === 'buyPrice' || field === 'sellPrice';

/** Linear in the normal score between the given quantiles and beyond them, so a normal forecast is met exactly. */
function quantileFunction(
  { field, quantiles, maxMw = Infinity }: UncertainProfile,
  level: number,
): (period: number) => number {
  const firstAbove = quantiles.findIndex((quantile) => quantile.level >= level);
  const upper = Math.max(1, firstAbove < 0 ? quantiles.length - 1 : firstAbove);
  const [low, high] = [quantiles[upper - 1]!, quantiles[upper]!];
  const share = (probit(level) - probit(low.level)) / (probit(high.level) - probit(low.level));
  // Only a load whose own forecast goes below 0 is a net meter.
  const isNetMeter = field === 'demandMw' && Array.from(quantiles[0]!.values).some((mw) => mw < 0);
  const least = isPrice(field) || isNetMeter ? -Infinity : 0;
  return (t) => Math.min(maxMw, Math.max(least, low.values[t]! + share * (high.values[t]! - low.values[t]!)));
}

/**
 * Equally likely trajectories. In each period they take the quantiles ½/n, 1½/n, … once each, so that even a few cover
 * the forecast evenly; the copula decides which takes which. A lone trajectory is the case's own numbers.
 */
export function drawTrajectories(
  profiles: readonly UncertainProfile[],
  dependence: ErrorDependence,
  { periods, count, seed }: { periods: number; count: number; seed: number },
): CaseTrajectory[] {
  const trajectories = Array.from({ length: count }, (): CaseTrajectory => ({
    probability: 1 / count,
    availableMw: {},
    demandMw: {},
  }));
  if (count === 1) return trajectories;
  const paths = drawNormalPaths(dependence, periods, count, seed);
  for (const profile of profiles) {
    const valueOfRank = trajectories.map((_, rank) => quantileFunction(profile, (rank + 0.5) / count));
    const values = trajectories.map(() => new Array<number>(periods));
    for (let t = 0; t < periods; t++) {
      const score = (draw: number) => paths[draw]![profile.source]![t]!;
      const rising = [...paths.keys()].sort((a, b) => score(a) - score(b));
      rising.forEach((draw, rank) => (values[draw]![t] = valueOfRank[rank]!(t)));
    }
    const { field, key } = profile;
    trajectories.forEach((trajectory, draw) => {
      if (isPrice(field)) trajectory[field] = values[draw]!;
      else trajectory[field][key] = values[draw]!;
    });
  }
  return trajectories;
}
