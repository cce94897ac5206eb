import type { Programme } from '../parts/programme.js';
import type { Candidate } from './directions.js';
import { unitsOf } from './convex/units.js';

const CLEARANCE = 1e-6;

/**
 * Whether the duals of the given rows can have no other values. A column off its bounds gives one equation in the duals
 * of its binding rows; this follows the equations that have one unknown left. It may say no when the answer is yes.
 */
export function arePinned(programme: Programme, { bounds, solution }: Candidate, rows: number[]): boolean {
  const { rowStart, rowColumns, rowLower, rowUpper } = programme;
  const { values } = solution;
  const units = unitsOf(programme);
  const open = new Set<number>();
  const equations = new Map<number, number[]>();
  for (let row = 0; row < programme.rowCount; row++) {
    const sum = programme.rowSum(row, values);
    if (Math.min(sum - rowLower[row]!, rowUpper[row]! - sum) > CLEARANCE * units.row[row]!) continue;
    open.add(row);
    for (const column of rowColumns.slice(rowStart[row], rowStart[row + 1])) {
      if (
        Math.min(values[column]! - bounds.lower[column]!, bounds.upper[column]! - values[column]!) <
        CLEARANCE * units.column[column]!
      )
        continue;
      equations.set(column, [...(equations.get(column) ?? []), row]);
    }
  }
  for (let before = Infinity; open.size < before;) {
    before = open.size;
    for (const equation of equations.values()) {
      const unknown = equation.filter((row) => open.has(row));
      if (unknown.length === 1) open.delete(unknown[0]!);
    }
  }
  return rows.every((row) => !open.has(row));
}
