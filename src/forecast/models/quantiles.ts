import { clamp } from '../../core/numbers.js';
import { indices } from '../data/statistics.js';

/** The levels that a model learns; others are interpolated. Part of the stored format. */
export const FITTED_LEVELS: readonly number[] = [
  0.01, 0.025, 0.05, 0.1, 0.17, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.83, 0.9, 0.95, 0.975, 0.99,
];

export const logit = (level: number) => Math.log(level / (1 - level));

const FITTED_LOGITS = FITTED_LEVELS.map(logit);

/** Reads one level off the fitted quantiles. Linear in the logit, which gives exponential tails beyond them. */
export function quantileReader(level: number): (fitted: Float64Array) => number {
  const below = clamp(
    FITTED_LEVELS.findLastIndex((fitted) => fitted <= level),
    0,
    FITTED_LEVELS.length - 2,
  );
  const share = (logit(level) - FITTED_LOGITS[below]!) / (FITTED_LOGITS[below + 1]! - FITTED_LOGITS[below]!);
  return (fitted) => fitted[below]! + share * (fitted[below + 1]! - fitted[below]!);
}

export const medianOf = quantileReader(0.5);

const SLICES = indices(100).map((slice) => quantileReader((slice + 0.5) / 100));

/** The mean is the area under the quantile function, taken after clipping. */
export function meanOf(fitted: Float64Array, low: number, high: number): number {
  return clamp(SLICES.reduce((sum, read) => sum + clamp(read(fitted), low, high), 0) / SLICES.length, low, high);
}
