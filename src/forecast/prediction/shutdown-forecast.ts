import { median } from 'simple-statistics';
import { indices } from '../data/statistics.js';
import type { TargetState } from '../features/target-state.js';
import { FITTED_LEVELS, quantileReader } from '../models/quantiles.js';
import type { FittedQuantiles, Task } from './fitted-quantiles.js';

const MEMORY_DAYS = 7;

/**
 * A plant that is shut down at the issue time is expected to stay so. The upper quantiles allow for a restart: a
 * shutdown that has lasted d is taken to last h more with a chance of d / (d + h).
 */
export function continueShutdown(
  { shutdown, cleaned, profile, axis }: TargetState,
  { start }: Task,
  running: FittedQuantiles,
): { mean: number[]; fitted: FittedQuantiles } | null {
  if (!shutdown) return null;
  const [from, to] = shutdown;
  const mean = running.map((_, period) => {
    const days = indices(MEMORY_DAYS).map((day) => profile.sameTime(start + period, to - day * axis.perDay));
    const values = days.map((index) => (index >= from ? cleaned[index]! : NaN)).filter(Number.isFinite);
    return values.length > 0 ? median(values) : cleaned[to - 1]!;
  });
  const fitted = running.map((quantiles, period) => {
    const staysDown = (to - from) / (start + period + 1 - from);
    return Float64Array.from(FITTED_LEVELS, (level) =>
      level <= staysDown ? mean[period]! : quantileReader((level - staysDown) / (1 - staysDown))(quantiles),
    ).sort();
  });
  return { mean, fitted };
}
