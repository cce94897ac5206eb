import type { ReadOptions } from '../options.js';
import type { Revision } from '../table.js';

/** The values of one series, gathered from rows in any order. */
export class ColumnBuilder {
  readonly values: Float64Array;
  readonly knownAtMs?: Float64Array;
  readonly superseded: Revision[] = [];
  /** The unit written beside the values, in their cells or in a column of units. */
  unit?: string;
  private counts?: Uint32Array;
  private readonly supersededValues = new Map<string, number>();

  constructor(
    length: number,
    hasKnownTimes: boolean,
    private readonly duplicates: ReadOptions['duplicates'],
  ) {
    this.values = new Float64Array(length).fill(NaN);
    if (hasKnownTimes) this.knownAtMs = this.values.slice();
  }

  /** Returns the value that an earlier row gave, if the two disagree and nothing says which to keep. */
  put(index: number, value: number, knownAtMs: number): number | undefined {
    const held = this.values[index]!;
    const heldAtMs = this.knownAtMs?.[index] ?? NaN;
    if (!Number.isNaN(held) && knownAtMs < heldAtMs) return this.supersede({ index, value, knownAtMs });
    if (Number.isNaN(held) || knownAtMs > heldAtMs) {
      if (!Number.isNaN(held)) this.supersede({ index, value: held, knownAtMs: heldAtMs });
      if (this.knownAtMs) this.knownAtMs[index] = knownAtMs;
      if (this.counts) this.counts[index] = 0;
      this.values[index] = value;
    } else if (this.duplicates === 'last') this.values[index] = value;
    else if (this.duplicates === 'mean') {
      this.counts ??= new Uint32Array(this.values.length);
      this.values[index] = held + (value - held) / (++this.counts[index]! + 1);
    } else if (held !== value && !this.duplicates) return held;
    return undefined;
  }

  private supersede(revision: Revision): number | undefined {
    const key = `${revision.index} ${revision.knownAtMs}`;
    const held = this.supersededValues.get(key);
    if (held !== undefined) return held === revision.value ? undefined : held;
    this.supersededValues.set(key, revision.value);
    this.superseded.push(revision);
    return undefined;
  }
}
