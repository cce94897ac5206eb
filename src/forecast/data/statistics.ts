import { quantileSorted } from 'simple-statistics';
import type { Values } from './types.js';

/** Of the values that are not NaN. */
export function summarize(values: Values) {
  let [count, mean, squares, min, max] = [0, 0, 0, Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    const value = values[at]!;
    if (Number.isNaN(value)) continue;
    const offset = value - mean;
    mean += offset / ++count;
    squares += offset * (value - mean);
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  const peak = count === 0 ? 0 : Math.max(-min, max);
  return { count, mean, deviation: Math.sqrt(squares / Math.max(1, count)), min, max, peak };
}

/** Pearson's correlation over the places where both have a value; 0 if either does not vary. */
export function correlation(first: Float64Array, second: Float64Array): number {
  const where = (values: Float64Array, other: Float64Array) =>
    values.filter((value, at) => !Number.isNaN(value + other[at]!));
  const [a, b] = [where(first, second), where(second, first)];
  const [ofA, ofB] = [summarize(a), summarize(b)];
  const covariance = summarize(a.map((value, at) => (value - ofA.mean) * (b[at]! - ofB.mean))).mean;
  return covariance / (ofA.deviation * ofB.deviation) || 0;
}

export function quantilesOf(values: readonly number[], levels: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return levels.map((level) => quantileSorted(sorted, level));
}

export function indices(length: number): number[] {
  const all: number[] = [];
  for (let index = 0; index < length; index++) all.push(index);
  return all;
}
