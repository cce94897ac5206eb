import { Dimension, Expression, Programme, type Bounds } from '../parts/programme.js';

/** A part of a programme. Its states are among its `integers`. */
export interface Restriction {
  programme: Programme;
  /** Where each of its columns and rows came from. */
  columns: number[];
  rows: number[];
}

/**
 * The programme over the columns that `isFree` marks, with all others held at `values`. A row without a free column is left
 * out, unless `keeps` marks it. A square goes with its column.
 */
export function restrict(
  whole: Programme,
  bounds: Bounds,
  isFree: Uint8Array,
  values: Float64Array,
  keeps?: Uint8Array,
): Restriction {
  const { rowStart, rowColumns, rowCoefficients } = whole;
  const programme = new Programme();
  const place = new Int32Array(whole.columnCount).fill(-1);
  const [columns, rows]: [number[], number[]] = [[], []];
  programme.constantCost = whole.constantCost;
  for (const { column, of } of whole.squares) isFree[column] = isFree[of]!;
  for (let j = 0; j < place.length; j++) {
    if (!isFree[j]) programme.constantCost += whole.cost[j]! * values[j]!;
    else {
      place[j] = programme.addColumn(bounds.lower[j]!, bounds.upper[j]!, whole.dimension[j]);
      programme.cost[place[j]!] = whole.cost[j]!;
      columns.push(j);
    }
  }
  const placed = (some: readonly number[]) => some.filter((j) => isFree[j]).map((j) => place[j]!);
  for (const { on, start, stop } of whole.states) {
    for (const j of placed([...on, ...start, ...stop])) programme.dimension[j] = Dimension.share;
    programme.integers.push(...placed(on));
  }
  for (const j of placed(whole.integers)) programme.integers.push(j);
  for (const [a, b] of whole.pairs) if (isFree[a] && isFree[b]) programme.pairs.push([place[a]!, place[b]!]);
  for (const { column, of, on = -1 } of whole.squares) {
    if (isFree[of]) programme.squares.push({ column: place[column]!, of: place[of]!, on: placed([on])[0] });
  }

  const coupling = new Set(whole.couplingRows);
  for (let row = 0; row < whole.rowCount; row++) {
    let k = rowStart[row]!;
    while (k < rowStart[row + 1]! && !isFree[rowColumns[k]!]) k++;
    if (k === rowStart[row + 1] && !keeps?.[row]) continue;
    const sum = new Expression();
    for (k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      const j = rowColumns[k]!;
      if (isFree[j]) sum.add(place[j]!, rowCoefficients[k]);
      else sum.constant += rowCoefficients[k]! * values[j]!;
    }
    const added = programme.addRow(whole.rowPeriod[row]!, whole.rowLower[row]!, sum, whole.rowUpper[row]!);
    if (coupling.has(row)) programme.couplingRows.push(added);
    rows.push(row);
  }
  return { programme, columns, rows };
}
