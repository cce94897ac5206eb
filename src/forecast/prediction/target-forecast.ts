import { clamp } from '../../core/numbers.js';
import type { TargetState } from '../features/target-state.js';
import { meanOf, medianOf, quantileReader } from '../models/quantiles.js';
import type { ModelKind } from '../data/settings.js';
import { indices } from '../data/statistics.js';
import type { TargetForecast } from './types.js';
import { baselineAt, type FittedQuantiles, type Task } from './fitted-quantiles.js';

const orNull = (value: number) => (Number.isNaN(value) ? null : value);

/**
 * The last step of every forecast: widen, clip to what is possible, and read off the levels asked for and the mean,
 * unless `expected` states it.
 */
export function targetForecast(
  kind: ModelKind,
  state: TargetState,
  { issue, start, periods }: Task,
  fitted: FittedQuantiles,
  levels: readonly number[],
  { expected, bandFactor = 1, highest = Infinity }: { expected?: number[]; bandFactor?: number; highest?: number } = {},
): TargetForecast {
  const { target, vendor } = state;
  const each = <Value>(value: (index: number, period: number) => Value) =>
    indices(periods).map((period) => value(start + period, period));
  const low = target.signed ? -Infinity : 0;
  const ceiling = target.kind === 'PRICE' ? Infinity : Math.min(highest, target.capacity ?? Infinity);
  // A vendor's forecast passes through as it is, twilight included.
  const isDark = (index: number) => state.isNight(index, issue) && !(kind === 'VENDOR' && vendor![index]! > 0);
  const high = each((index) => (isDark(index) ? 0 : ceiling));
  const widened = fitted.map((quantiles) => {
    const median = medianOf(quantiles);
    return quantiles.map((value) => median + target.widening * bandFactor * (value - median));
  });
  return {
    name: target.name,
    mean: each((index, period) => {
      const stated = target.errorQuantiles ? baselineAt(kind, state, index, issue).value : expected?.[period];
      return stated === undefined ? meanOf(widened[period]!, low, high[period]!) : clamp(stated, low, high[period]!);
    }),
    quantiles: levels.map((level) => {
      const read = quantileReader(level);
      return { level, values: widened.map((quantiles, period) => clamp(read(quantiles), low, high[period]!)) };
    }),
    persistence: each((index) => orNull(state.persistence(index, issue))),
    vendor: vendor && each((index) => orNull(vendor[index]!)),
  };
}
