import type { Sparse } from './box-problem.js';
import type { Layout } from './layout.js';
import { addScaled, Skyline } from './skyline.js';
import { Spines } from './spine.js';

// Doubles in the scratch matrix. A block with more than this is eliminated in slices of border rows.
const SCRATCH_SIZE = 1 << 20;

/** The entries between block rows and the border, and the one that each product of a column's entries adds to. */
function findTies({ start, index }: Sparse, inner: number, rows: number): { ties: Sparse; slots: Int32Array } {
  const eachProduct = (visit: (at: number, tied: number) => void) => {
    for (let j = 0; j < start.length - 1; j++) {
      for (let k = start[j]!; k < start[j + 1]!; k++) {
        for (let l = start[j]!; index[k]! >= inner && index[l]! < inner; l++) visit(index[l]!, index[k]! - inner);
      }
    }
  };
  const next = new Int32Array(inner + 1);
  eachProduct((at) => next[at + 1]!++);
  for (let at = 0; at < inner; at++) next[at + 1]! += next[at]!;
  const [tiedTo, products, slots] = [0, 0, 0].map(() => new Int32Array(next[inner]!)) as Int32Array[];
  let product = 0;
  eachProduct((at, tied) => {
    tiedTo![next[at]!] = tied;
    products![next[at]!++] = product++;
  });

  const tieStart = new Int32Array(inner + 1);
  const slotOf = new Int32Array(rows - inner).fill(-1);
  let count = 0;
  for (let at = 0, k = 0; at < inner; tieStart[++at] = count) {
    for (; k < next[at]!; k++) {
      const tied = tiedTo![k]!;
      if (slotOf[tied]! < tieStart[at]!) tiedTo![(slotOf[tied] = count++)] = tied;
      slots![products![k]!] = slotOf[tied]!;
    }
  }
  return { ties: { start: tieStart, index: tiedTo!, value: new Float64Array(count) }, slots: slots! };
}

/**
 * Solves (A·Θ·Aᵀ + R)·y = r for diagonal Θ and R. Each block is factorised by itself and eliminated from the border (a Schur
 * complement), which is decomposition by price: the border's unknowns are the changes of the prices.
 */
export class NormalEquations {
  private readonly inner: number;
  private readonly matrix: Skyline;
  /** By block row, indexed from the start of the border. */
  private readonly ties: Sparse;
  private readonly slots: Int32Array;
  private readonly spines: Spines;
  private readonly scratch: Float64Array;
  private readonly trial: Float64Array;

  /** `byColumn` is A with its rows in the layout's order. */
  constructor(
    private readonly byColumn: Sparse,
    private readonly layout: Layout,
    private readonly ridge: Float64Array,
  ) {
    const rows = ridge.length;
    const inner = (this.inner = layout.blockStart.at(-1)!);
    this.matrix = new Skyline(layout.first);
    ({ ties: this.ties, slots: this.slots } = findTies(byColumn, inner, rows));
    this.spines = new Spines(this.matrix, this.ties, inner);
    this.scratch = new Float64Array(Math.min(inner * (rows - inner), Math.max(inner, SCRATCH_SIZE)));
    this.trial = new Float64Array(rows);
  }

  /** False when it was stopped. */
  factorise(theta: Float64Array, shouldStop: () => boolean): boolean {
    const { blockStart, position, work } = this.layout;
    this.assemble(theta);
    const blocksBetweenChecks = Math.ceil((blockStart.length * 5e7) / (work + 1));
    for (let block = 1; block < blockStart.length; block++) {
      if (block % blocksBetweenChecks === 0 && shouldStop()) return false;
      const [from, to] = [blockStart[block - 1]!, blockStart[block]!];
      this.matrix.factorise(from, to);
      if (this.inner < position.length && !this.spines.eliminate(from, to)) this.eliminate(from, to);
    }
    this.matrix.factorise(this.inner, position.length);
    return true;
  }

  solve(vector: Float64Array): void {
    const { matrix, trial, inner } = this;
    const { start, index, value } = this.ties;
    if (inner < vector.length) {
      trial.set(vector);
      matrix.solve(trial, 0, inner);
      for (let at = 0; at < inner; at++) {
        for (let k = start[at]!; k < start[at + 1]!; k++) vector[inner + index[k]!]! -= value[k]! * trial[at]!;
      }
      matrix.solve(vector, inner, vector.length);
      for (let at = 0; at < inner; at++) {
        for (let k = start[at]!; k < start[at + 1]!; k++) vector[at]! -= value[k]! * vector[inner + index[k]!]!;
      }
    }
    matrix.solve(vector, 0, inner);
  }

  private assemble(theta: Float64Array): void {
    const { inner, slots, ridge } = this;
    const { start, index, value } = this.byColumn;
    const { offset, values } = this.matrix;
    const ties = this.ties.value.fill(0);
    values.fill(0);
    for (let at = 0; at < ridge.length; at++) values[offset[at]! + at] = ridge[at]!;
    for (let j = 0, product = 0; j < theta.length; j++) {
      for (let k = start[j]!, end = start[j + 1]!; k < end; k++) {
        const row = offset[index[k]!]!;
        const weight = theta[j]! * value[k]!;
        let l = start[j]!;
        if (index[k]! >= inner) for (; index[l]! < inner; l++) ties[slots[product++]!]! += weight * value[l]!;
        for (; l <= k; l++) values[row + index[l]!]! += weight * value[l]!;
      }
    }
  }

  /** Takes Bᵀ·M⁻¹·B off the border's lower triangle, where M is one factorised block and B its ties. */
  private eliminate(from: number, to: number): void {
    const { start, index } = this.ties;
    // Row i of the block is needed only for border rows up to the latest that it or an earlier row is tied to.
    const reach: number[] = [];
    let [earliest, latest] = [Infinity, -1];
    for (let at = from; at < to; at++) {
      for (let k = start[at]!; k < start[at + 1]!; k++) {
        earliest = Math.min(earliest, index[k]!);
        latest = Math.max(latest, index[k]!);
      }
      reach.push(latest + 1);
    }
    const widest = Math.floor(this.scratch.length / (to - from));
    for (let left = earliest; left <= latest; left += widest) {
      this.eliminateSlice(from, reach, left, Math.min(widest, latest + 1 - left));
    }
  }

  private eliminateSlice(from: number, reach: number[], left: number, width: number): void {
    const { scratch, inner } = this;
    const { start, index, value } = this.ties;
    const { first, offset, values } = this.matrix;
    const count = (at: number) => Math.min(width, reach[at - from]! - left);
    const rowOf = (at: number) => (at - from) * width;
    const to = from + reach.length;
    scratch.fill(0, 0, reach.length * width);
    for (let at = from; at < to; at++) {
      for (let k = start[at]!; k < start[at + 1]!; k++) {
        const column = index[k]! - left;
        if (column >= 0 && column < width) scratch[rowOf(at) + column]! += value[k]!;
      }
      for (let j = first[at]!; j < at; j++) {
        addScaled(scratch, rowOf(at), scratch, rowOf(j), count(j), -values[offset[at]! + j]!);
      }
    }
    for (let at = from; at < to; at++) {
      const inverse = values[offset[at]! + at]!;
      for (let k = rowOf(at), end = k + count(at); k < end; k++) scratch[k]! *= inverse;
    }
    for (let at = to - 1; at >= from; at--) {
      for (let j = first[at]!; j < at; j++) {
        addScaled(scratch, rowOf(j), scratch, rowOf(at), count(j), -values[offset[at]! + j]!);
      }
      for (let k = start[at]!; k < start[at + 1]!; k++) {
        const upToDiagonal = Math.min(width, index[k]! + 1 - left);
        addScaled(values, offset[inner + index[k]!]! + inner + left, scratch, rowOf(at), upToDiagonal, -value[k]!);
      }
    }
  }
}
