import { clamp } from '../../core/numbers.js';
import type { Axis } from '../data/axis.js';
import { FEATURE_LIMIT } from './channels.js';
import type { Profile } from './profile.js';

/** For each period, the last one up to it that has a value; -1 if there is none. */
export function lastKnown(values: Float64Array): Int32Array {
  let last = -1;
  return Int32Array.from(values, (value, index) => (Number.isNaN(value) ? last : (last = index)));
}

/** How far the actuals lay from the vendor's forecast or, without one, from their usual value. */
export function referenceErrors(profile: Profile, vendor: Float64Array | null): Float64Array {
  return profile.actual.map((actual, index) => {
    const reference = vendor ? vendor[index]! : profile.usual(index, index);
    return (actual - reference) / profile.shape(index, index, vendor ? reference : NaN);
  });
}

/** Running summaries of a reference's errors, in units of its spread. Each entry reads no later period. */
export class RecentErrors {
  readonly errors: Float64Array;
  readonly lastKnown: Int32Array;
  readonly dayMean: Float64Array;
  readonly weekMean: Float64Array;
  readonly size: Float64Array;
  readonly sameTimeMean: Float64Array;

  constructor(profile: Profile, vendor: Float64Array | null, spread: number, { perDay }: Axis) {
    this.errors = referenceErrors(profile, vendor).map((error) => error / spread);
    this.lastKnown = lastKnown(this.errors);
    const bounded = this.errors.map((error) => clamp(error, -FEATURE_LIMIT, FEATURE_LIMIT));
    // A missing value counts as an ordinary one, so old news fades during a gap.
    const smooth = (values: Float64Array, rate: number, previous = (index: number) => index - 1) => {
      const means = new Float64Array(values.length);
      values.forEach(
        (value, index) => (means[index] = (1 - rate) * (means[previous(index)] ?? 0) + rate * (value || 0)),
      );
      return means;
    };
    this.dayMean = smooth(bounded, 2 / perDay);
    this.weekMean = smooth(bounded, 1 / (7 * perDay));
    this.size = smooth(
      bounded.map((error) => Math.abs(error) - 0.7),
      1 / (4 * perDay),
    );
    this.sameTimeMean = smooth(bounded, 1 / 8, (index) => profile.sameTime(index, index));
  }
}
