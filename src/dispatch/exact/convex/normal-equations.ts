import { transpose, type BoxProblem, type Sparse } from './box-problem.js';
import { chooseLayout, type Layout } from './layout.js';
import { Skyline } from './skyline.js';

// Doubles in the scratch matrix. A block with more than this is eliminated in slices of border rows.
const SCRATCH_SIZE = 1 << 20;

function addScaled(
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

/**
 * Solves (A·Θ·Aᵀ + R)·y = r for diagonal Θ and R. Each block is factorised by itself and eliminated from the border (a Schur
 * complement), which is decomposition by price: the border's unknowns are the changes of the prices.
 */
export class NormalEquations {
  private readonly layout: Layout;
  private readonly inner: number;
  private readonly matrix: Skyline;
  /** A with its rows in the layout's order, and each column's entries sorted by it. */
  private readonly byColumn: Sparse;
  /** The entries between block rows and the border: by block row, indexed from the start of the border. */
  private readonly ties: Sparse;
  private readonly tieColumn: Int32Array;
  private readonly tieProduct: Float64Array;
  private readonly scratch: Float64Array;
  private readonly ordered: Float64Array;
  private readonly trial: Float64Array;

  constructor(
    problem: BoxProblem,
    private readonly ridge: Float64Array,
  ) {
    this.layout = chooseLayout(problem);
    const { position, blockStart, first } = this.layout;
    const rows = position.length;
    const inner = (this.inner = blockStart.at(-1)!);
    const byRow = transpose({ ...problem.byColumn, index: problem.byColumn.index.map((row) => position[row]!) }, rows);
    const byColumn = (this.byColumn = transpose(byRow, problem.width.length));
    this.matrix = new Skyline(first);

    const [start, index, column, product] = [[0], [] as number[], [] as number[], [] as number[]];
    for (let at = 0; at < inner; at++) {
      for (let k = byRow.start[at]!; k < byRow.start[at + 1]!; k++) {
        const j = byRow.index[k]!;
        for (let l = byColumn.start[j + 1]! - 1; byColumn.index[l]! >= inner; l--) {
          index.push(byColumn.index[l]! - inner);
          column.push(j);
          product.push(byRow.value[k]! * byColumn.value[l]!);
        }
      }
      start.push(index.length);
    }
    this.ties = { start: new Int32Array(start), index: new Int32Array(index), value: new Float64Array(index.length) };
    this.tieColumn = new Int32Array(column);
    this.tieProduct = new Float64Array(product);
    this.scratch = new Float64Array(Math.min(inner * (rows - inner), Math.max(inner, SCRATCH_SIZE)));
    this.ordered = new Float64Array(rows);
    this.trial = new Float64Array(rows);
  }

  /** False when it was stopped. */
  factorise(theta: Float64Array, shouldStop: () => boolean): boolean {
    const { blockStart, position, work } = this.layout;
    this.assemble(theta);
    const blocksBetweenChecks = Math.ceil((blockStart.length * 5e7) / (work + 1));
    for (let block = 1; block < blockStart.length; block++) {
      if (block % blocksBetweenChecks === 0 && shouldStop()) return false;
      this.matrix.factorise(blockStart[block - 1]!, blockStart[block]!);
      this.eliminate(blockStart[block - 1]!, blockStart[block]!);
    }
    this.matrix.factorise(this.inner, position.length);
    return true;
  }

  solve(vector: Float64Array): void {
    const { matrix, ordered, trial, inner } = this;
    const { position } = this.layout;
    const { start, index, value } = this.ties;
    for (let row = 0; row < position.length; row++) ordered[position[row]!] = vector[row]!;
    if (inner < position.length) {
      trial.set(ordered);
      matrix.solve(trial, 0, inner);
      for (let at = 0; at < inner; at++) {
        for (let k = start[at]!; k < start[at + 1]!; k++) ordered[inner + index[k]!]! -= value[k]! * trial[at]!;
      }
      matrix.solve(ordered, inner, position.length);
      for (let at = 0; at < inner; at++) {
        for (let k = start[at]!; k < start[at + 1]!; k++) ordered[at]! -= value[k]! * ordered[inner + index[k]!]!;
      }
    }
    matrix.solve(ordered, 0, inner);
    for (let row = 0; row < position.length; row++) vector[row] = ordered[position[row]!]!;
  }

  private assemble(theta: Float64Array): void {
    const { inner, ties, tieColumn, tieProduct } = this;
    const { start, index, value } = this.byColumn;
    const { offset, values } = this.matrix;
    values.fill(0);
    this.layout.position.forEach((at, row) => (values[offset[at]! + at] = this.ridge[row]!));
    for (let j = 0; j < theta.length; j++) {
      let from = start[j]!;
      for (let k = from; k < start[j + 1]!; k++) {
        if (index[k]! >= inner && index[from]! < inner) from = k;
        const row = offset[index[k]!]!;
        const weight = theta[j]! * value[k]!;
        for (let l = from; l <= k; l++) values[row + index[l]!]! += weight * value[l]!;
      }
    }
    for (let k = 0; k < tieColumn.length; k++) ties.value[k] = theta[tieColumn[k]!]! * tieProduct[k]!;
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
