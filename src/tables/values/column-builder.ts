import type { ReadOptions } from '../parts/options.js';
import type { Revision } from '../parts/table.js';

/** The values of one series, gathered from rows in any order. */
export class ColumnBuilder {
  readonly values: Float64Array;
  readonly knownAtMs?: Float64Array;
  readonly intervalsOfRow?: Uint32Array;
  readonly superseded: Revision[] = [];
  /** The unit written beside the values, in their cells or in a column of units. */
  unit?: string;
  private counts?: Uint32Array;
  private readonly supersededValues = new Map<string, number>();

  constructor(
    length: number,
    { hasKnownTimes, hasLongRows }: { hasKnownTimes: boolean; hasLongRows: boolean },
    private readonly duplicates: ReadOptions['duplicates'],
  ) {
    this.values = new Float64Array(length).fill(NaN);
    if (hasKnownTimes) this.knownAtMs = this.values.slice();
    if (hasLongRows) this.intervalsOfRow = new Uint32Array(length).fill(1);
  }

  /** Returns the value that an earlier row gave, if the two disagree and nothing says which to keep. */
  put(index: number, value: number, knownAtMs: number, intervalsOfRow: number): number | undefined {
    const held = this.values[index]!;
    const heldAtMs = this.knownAtMs?.[index] ?? NaN;
    const heldIntervals = this.intervalsOfRow?.[index] ?? 1;
    const isEmpty = Number.isNaN(held);
    if (!isEmpty && knownAtMs < heldAtMs) return this.supersede({ index, value, knownAtMs }, intervalsOfRow);
    const isNewer = knownAtMs > heldAtMs;
    if (isEmpty || isNewer || this.duplicates === 'last') {
      if (isNewer) this.supersede({ index, value: held, knownAtMs: heldAtMs }, heldIntervals);
      if (this.knownAtMs) this.knownAtMs[index] = knownAtMs;
      if (this.counts) this.counts[index] = 0;
      if (this.intervalsOfRow) this.intervalsOfRow[index] = intervalsOfRow;
      this.values[index] = value;
      return undefined;
    }
    if (this.duplicates === 'first') return undefined;
    // The energies of an hour and of its quarter have no mean, and do not agree by being equal.
    if (heldIntervals !== intervalsOfRow) return held;
    if (this.duplicates !== 'mean') return held === value ? undefined : held;
    this.counts ??= new Uint32Array(this.values.length);
    this.values[index] = held + (value - held) / (++this.counts[index]! + 1);
    return undefined;
  }

  private supersede(revision: Revision, intervalsOfRow: number): number | undefined {
    const key = `${revision.index} ${revision.knownAtMs}`;
    const held = this.supersededValues.get(key);
    if (held !== undefined) return held === revision.value ? undefined : held;
    this.supersededValues.set(key, revision.value);
    this.superseded.push(intervalsOfRow > 1 ? { ...revision, intervalsOfRow } : revision);
    return undefined;
  }
}
