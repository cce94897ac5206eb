// Whole earlier days of a series, and a scale that follows its level and tames its spikes.
import { median } from 'simple-statistics';
import { clamp } from '../../core/numbers.js';
import { indices } from '../data/statistics.js';

export const WEEK_DAYS = 7;
/** The scale is this wide, in usual distances from the level. Beyond it values count by their logarithm. */
const SCALE_WIDTH = 2;
/** How far the scale follows the last week's unrest, rather than that of the whole history. */
const UNREST_POWER = 0.6;

export interface Scale {
  level: number;
  width: number;
}

/** The inverse hyperbolic sine, written out because that is several times as fast. */
export function tamed(value: number, { level, width }: Scale): number {
  const share = (value - level) / width;
  return Math.sign(share) * Math.log(Math.abs(share) + Math.sqrt(share * share + 1));
}

export const untamed = (value: number, { level, width }: Scale) => level + width * Math.sinh(value);

/** A spike is cut off this many usual distances from the level, so that it cannot carry the week's means away. */
const SPIKE_DISTANCES = 10;

/** What lasts widens the limit day by day, and so comes through. */
export function withoutSpikes(values: Float64Array, usualUnrest: number, perDay: number): Float64Array {
  const cut = values.slice();
  let [level, unrest, count] = [0, usualUnrest, 0];
  for (let index = 0; index < cut.length; index++) {
    if (Number.isNaN(cut[index])) continue;
    const limit = SPIKE_DISTANCES * Math.max(usualUnrest, unrest);
    if (count >= perDay) cut[index] = clamp(cut[index]!, level - limit, level + limit);
    const rate = 1 / Math.min(++count, (WEEK_DAYS * perDay) / 2);
    level += rate * (cut[index]! - level);
    unrest += rate * (Math.abs(cut[index]! - level) - unrest);
  }
  return cut;
}

/** Means over spans, each in constant time. */
class RunningSums {
  private readonly sums: Float64Array;

  constructor(values: Float64Array) {
    this.sums = new Float64Array(values.length + 1);
    for (let index = 0; index < values.length; index++) this.sums[index + 1] = this.sums[index]! + values[index]!;
  }

  /** A span that lies before the series stands for its first period. */
  mean(from: number, to: number): number {
    const [first, end] = [Math.max(0, from), Math.max(1, to)];
    return (this.sums[end]! - this.sums[first]!) / (end - first);
  }
}

/** A series without gaps. What is said of a period reads no later one, except before the series' first value. */
export class EarlierDays {
  /** A gap repeats the day before, or else the period before. */
  readonly values: Float64Array;
  readonly first: number;
  private readonly sums: RunningSums;
  private distances?: RunningSums;

  constructor(
    given: Float64Array,
    readonly perDay: number,
  ) {
    this.first = Math.max(0, given.findIndex(Number.isFinite));
    this.values = given.slice().fill(given[this.first] || 0, 0, this.first + 1);
    const { values, first } = this;
    for (let index = first + 1; index < values.length; index++) {
      if (Number.isNaN(values[index])) values[index] = values[index - (index - perDay < first ? 1 : perDay)]!;
    }
    this.sums = new RunningSums(values);
  }

  at(index: number): number {
    return this.values[Math.max(0, index)]!;
  }

  mean(from: number, to: number): number {
    return this.sums.mean(from, to);
  }

  /** The mean of the week before a period. */
  level(issue: number): number {
    return this.mean(issue - WEEK_DAYS * this.perDay, issue);
  }

  range(from: number, to: number): [low: number, high: number] {
    let [low, high] = [Infinity, -Infinity];
    for (let index = from; index < to; index++) {
      low = Math.min(low, this.at(index));
      high = Math.max(high, this.at(index));
    }
    return [low, high];
  }

  /** For each period, the mean at that time of the cycle over the last `count` cycles, its own included. */
  cycleMeans(cycleDays: number, count: number): Float64Array {
    const cycle = cycleDays * this.perDay;
    const sums = this.values.slice();
    for (let index = cycle; index < sums.length; index++) sums[index]! += sums[index - cycle]!;
    const means = new Float64Array(sums.length);
    for (let index = 0; index < sums.length; index++) {
      const dropped = index >= count * cycle ? sums[index - count * cycle]! : 0;
      means[index] = (sums[index]! - dropped) / Math.min(count, Math.floor(index / cycle) + 1);
    }
    return means;
  }

  scale(issue: number, usualUnrest: number): Scale {
    const share = Math.max(0.1, this.unrest(issue) / usualUnrest);
    return { level: this.level(issue), width: SCALE_WIDTH * usualUnrest * share ** UNREST_POWER };
  }

  usualUnrest(): number {
    const days = Math.max(1, Math.floor((this.values.length - this.first) / this.perDay));
    return median(indices(days).map((day) => this.unrest(this.values.length - day * this.perDay)));
  }

  /** The mean distance from the level in the week before a period. */
  private unrest(issue: number): number {
    this.distances ??= new RunningSums(this.values.map((value, index) => Math.abs(value - this.level(index))));
    return this.distances.mean(issue - WEEK_DAYS * this.perDay, issue);
  }
}
