import { summarize } from './statistics.js';
import type { Input, Values } from './types.js';

/** Of the values' variance. */
const MAX_UNEXPLAINED = 0.4;
const MIN_PERIODS = 72;

/** The input that, taken as it stands, is already a good forecast of the values; the best one if there are several. */
export function findVendorForecast(values: Values, candidates: Input[]): Input | undefined {
  const actual = Float64Array.from(values);
  const limit = MAX_UNEXPLAINED * summarize(actual).deviation ** 2;
  return candidates
    .map((input) => ({ input, ...summarize(actual.map((value, at) => ((input.values[at] ?? NaN) - value) ** 2)) }))
    .filter(({ count, mean }) => count >= MIN_PERIODS && mean < limit)
    .sort((a, b) => a.mean - b.mean)[0]?.input;
}
