// A pivot that has lost this much to cancellation belongs to a row that depends on earlier ones.
const DEPENDENT_PIVOT = 1e-15;

export function addScaled(
  target: Float64Array,
  at: number,
  source: Float64Array,
  from: number,
  count: number,
  factor: number,
) {
  let k = 0;
  // Unrolled, because a fleet spends most of its time here.
  for (; k + 3 < count; k += 4) {
    target[at + k]! += factor * source[from + k]!;
    target[at + k + 1]! += factor * source[from + k + 1]!;
    target[at + k + 2]! += factor * source[from + k + 2]!;
    target[at + k + 3]! += factor * source[from + k + 3]!;
  }
  for (; k < count; k++) target[at + k]! += factor * source[from + k]!;
}

/** A symmetric matrix that stores each row from its first entry to the diagonal, and factorises to L·D·Lᵀ in place. */
export class Skyline {
  /** Entry (i, j) is values[offset[i] + j]. After factorising, the diagonal holds 1/D. */
  readonly offset: Int32Array;
  readonly values: Float64Array;

  constructor(readonly first: Int32Array) {
    this.offset = new Int32Array(first.length);
    let size = 0;
    for (let i = 0; i < first.length; i++) {
      this.offset[i] = size - first[i]!;
      size += i - first[i]! + 1;
    }
    this.values = new Float64Array(size);
  }

  factorise(from: number, to: number): void {
    const { first, offset, values } = this;
    for (let i = from; i < to; i++) {
      const row = offset[i]!;
      const start = first[i]!;
      for (let j = start + 1; j < i; j++) {
        const other = offset[j]!;
        let entry = values[row + j]!;
        for (let k = Math.max(start, first[j]!); k < j; k++) entry -= values[row + k]! * values[other + k]!;
        values[row + j] = entry;
      }
      let pivot = values[row + i]!;
      for (let j = start; j < i; j++) {
        const factor = values[row + j]! * values[offset[j]! + j]!;
        pivot -= factor * values[row + j]!;
        values[row + j] = factor;
      }
      values[row + i] = pivot > DEPENDENT_PIVOT * values[row + i]! && pivot > 0 ? 1 / pivot : 0;
    }
  }

  /** Solves in place for the rows of one or more whole blocks. */
  solve(vector: Float64Array, from: number, to: number): void {
    const { first, offset, values } = this;
    for (let i = from; i < to; i++) {
      const row = offset[i]!;
      let entry = vector[i]!;
      for (let j = first[i]!; j < i; j++) entry -= values[row + j]! * vector[j]!;
      vector[i] = entry;
    }
    for (let i = from; i < to; i++) vector[i]! *= values[offset[i]! + i]!;
    for (let i = to - 1; i >= from; i--) {
      const row = offset[i]!;
      const entry = vector[i]!;
      for (let j = first[i]!; j < i; j++) vector[j]! -= values[row + j]! * entry;
    }
  }
}
