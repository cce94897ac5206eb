import type { Programme } from '../../parts/programme.js';
import type { Presolve } from './presolve.js';
import { unitsOf } from './units.js';

/** A sparse matrix by rows or by columns: line i has the entries from start[i] up to start[i + 1]. */
export interface Sparse {
  start: Int32Array;
  index: Int32Array;
  value: Float64Array;
}

/** Minimise Σ linear·x + ½·quadratic·x² subject to A·x = rhs and 0 ≤ x ≤ width. An inequality has a slack column. */
export interface BoxProblem {
  linear: Float64Array;
  quadratic: Float64Array;
  width: Float64Array;
  rhs: Float64Array;
  byColumn: Sparse;
  /** What an error in each row is measured in. */
  rowUnit: Float64Array;
  rowPeriod: Int32Array;
  isCoupling: Uint8Array;
  /** Where each row and column came from; the slack columns follow the listed ones. */
  sourceRow: number[];
  sourceColumn: number[];
}

export function transpose({ start, index, value }: Sparse, lines: number): Sparse {
  const next = new Int32Array(lines + 1);
  for (let k = 0; k < index.length; k++) next[index[k]! + 1]!++;
  for (let line = 0; line < lines; line++) next[line + 1]! += next[line]!;
  const result = { start: next.slice(), index: new Int32Array(index.length), value: new Float64Array(index.length) };
  for (let line = 0; line < start.length - 1; line++) {
    for (let k = start[line]!; k < start[line + 1]!; k++) {
      const at = next[index[k]!]!++;
      result.index[at] = line;
      result.value[at] = value[k]!;
    }
  }
  return result;
}

/** The squares must appear in no row: each becomes the quadratic cost of its column. */
export function toBoxProblem(programme: Programme, presolve: Presolve): BoxProblem {
  const { lower, upper } = presolve;
  const { rowStart, rowColumns, rowCoefficients } = programme;
  const curvature = new Float64Array(programme.columnCount);
  const place = new Int32Array(programme.columnCount);
  for (const { column, of } of programme.squares) {
    curvature[of]! += 2 * programme.cost[column]!;
    place[column] = -1;
  }
  const sourceColumn: number[] = [];
  const width: number[] = [];
  for (let column = 0; column < place.length; column++) {
    if (lower[column] === upper[column]) place[column] = -1;
    if (place[column] === -1) continue;
    place[column] = sourceColumn.push(column) - 1;
    width.push(upper[column]! - lower[column]!);
  }

  const sourceRow: number[] = [];
  const rhs: number[] = [];
  const start = [0];
  const index = new Int32Array(rowColumns.length + programme.rowCount);
  const value = new Float64Array(index.length);
  let entries = 0;
  for (let row = 0; row < programme.rowCount; row++) {
    if (presolve.removed[row]) continue;
    let atLowerBounds = 0;
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      atLowerBounds += rowCoefficients[k]! * lower[rowColumns[k]!]!;
      if (place[rowColumns[k]!] === -1) continue;
      index[entries] = place[rowColumns[k]!]!;
      value[entries++] = rowCoefficients[k]!;
    }
    // A side that the row lacks is set beyond its reach, where it never binds and so takes no part of the dual.
    const margin = presolve.highest[row]! - presolve.lowest[row]!;
    const from = Math.max(programme.rowLower[row]!, presolve.lowest[row]! - margin);
    const to = Math.min(programme.rowUpper[row]!, presolve.highest[row]! + margin);
    if (to > from) {
      index[entries] = width.push(to - from) - 1;
      value[entries++] = -1;
    }
    start.push(entries);
    rhs.push(from - atLowerBounds);
    sourceRow.push(row);
  }

  const linear = new Float64Array(width.length);
  const quadratic = new Float64Array(width.length);
  sourceColumn.forEach((column, j) => {
    quadratic[j] = curvature[column]!;
    linear[j] = programme.cost[column]! + curvature[column]! * lower[column]!;
  });
  const { rowTolerance } = unitsOf(programme);
  const coupling = new Set(programme.couplingRows);
  const byRow = { start: new Int32Array(start), index: index.subarray(0, entries), value: value.subarray(0, entries) };
  return {
    linear,
    quadratic,
    width: new Float64Array(width),
    rhs: new Float64Array(rhs),
    byColumn: transpose(byRow, width.length),
    rowUnit: new Float64Array(sourceRow.map((row) => rowTolerance[row]!)),
    rowPeriod: new Int32Array(sourceRow.map((row) => programme.rowPeriod[row]!)),
    isCoupling: new Uint8Array(sourceRow.map((row) => Number(coupling.has(row)))),
    sourceRow,
    sourceColumn,
  };
}
