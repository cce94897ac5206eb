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
  sourceRow: Int32Array;
  sourceColumn: Int32Array;
}

function transpose({ start, index, value }: Sparse, lines: number): Sparse {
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
  const { columnCount, rowCount } = programme;
  const sourceColumn = new Int32Array(columnCount);
  const [width, linear, quadratic] = [0, 0, 0].map(() => new Float64Array(columnCount + rowCount)) as Float64Array[];
  let listed = 0;
  for (let column = 0; column < columnCount; column++) {
    if (lower[column] === upper[column]) place[column] = -1;
    if (place[column] === -1) continue;
    sourceColumn[listed] = column;
    width![listed] = upper[column]! - lower[column]!;
    quadratic![listed] = curvature[column]!;
    linear![listed] = programme.cost[column]! + curvature[column]! * lower[column]!;
    place[column] = listed++;
  }

  const couples = new Uint8Array(rowCount);
  for (const row of programme.couplingRows) couples[row] = 1;
  const { rowTolerance } = unitsOf(programme);
  const rows = presolve.removed.reduce((left, isRemoved) => left - isRemoved, rowCount);
  const [sourceRow, rowPeriod, start] = [new Int32Array(rows), new Int32Array(rows), new Int32Array(rows + 1)];
  const [rhs, rowUnit, isCoupling] = [new Float64Array(rows), new Float64Array(rows), new Uint8Array(rows)];
  const index = new Int32Array(rowColumns.length + rows);
  const value = new Float64Array(index.length);
  let [entries, columns] = [0, listed];
  for (let row = 0, i = 0; row < rowCount; row++) {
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
      width![columns] = to - from;
      index[entries] = columns++;
      value[entries++] = -1;
    }
    rhs[i] = from - atLowerBounds;
    sourceRow[i] = row;
    rowUnit[i] = rowTolerance[row]!;
    rowPeriod[i] = programme.rowPeriod[row]!;
    isCoupling[i] = couples[row]!;
    start[++i] = entries;
  }

  return {
    linear: linear!.subarray(0, columns),
    quadratic: quadratic!.subarray(0, columns),
    width: width!.subarray(0, columns),
    rhs,
    byColumn: transpose({ start, index: index.subarray(0, entries), value }, columns),
    rowUnit,
    rowPeriod,
    isCoupling,
    sourceRow,
    sourceColumn: sourceColumn.subarray(0, listed),
  };
}
