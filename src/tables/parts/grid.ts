import { userError, type UserError } from '../../core/errors.js';
import { TABLE_LIMITS } from './limits.js';

/** Trimmed text, or a number that a workbook stored as one. */
export type Cell = string | number;

/** The rows of a text file or a sheet, without the blank ones. */
export interface Grid {
  length: number;
  /** With `count`, the cells after that many may be left out. */
  row(index: number, count?: number): Cell[];
  /** The row's number as an editor or a spreadsheet shows it. */
  rowNumber(index: number): number;
  /** Absent in a workbook. */
  separator?: string;
  /** Whether a row's text shows a date, a time or a long number, told without splitting it. */
  hasFigures?(index: number): boolean;
  /** In a grid that was made from a known format: the number of the header's row, and the column that names series. */
  headerRow?: number;
  keyColumn?: string;
}

const HEAD_ROWS = 300;
const SPREAD_ROWS = 500;
const GOLDEN_RATIO = 0.618034;

/** The first rows from `first`, then others from all over the file, unevenly so as not to fall in step with days. */
export function sampleIndices(first: number, length: number): number[] {
  const spreadStart = Math.min(length, first + HEAD_ROWS);
  const indices = Array.from({ length: Math.max(0, spreadStart - first) }, (_, offset) => first + offset);
  const count = Math.min(SPREAD_ROWS, length - spreadStart);
  for (let part = 0; part < count; part++) {
    const from = Math.floor((part * (length - spreadStart)) / count);
    const to = Math.floor(((part + 1) * (length - spreadStart)) / count);
    indices.push(spreadStart + from + Math.floor(((part * GOLDEN_RATIO) % 1) * (to - from)));
  }
  return indices;
}

/** How many cells of a row it takes to reach all these columns. */
export function reach(columns: readonly { index: number }[]): number {
  return Math.max(...columns.map(({ index }) => index + 1));
}

export function countFilled(cells: readonly Cell[]): number {
  return cells.reduce<number>((count, cell) => count + (cell === '' ? 0 : 1), 0);
}

/** The most frequent value; of equally frequent ones, the smallest. */
export function mode(values: ArrayLike<number>): number | undefined {
  const counts = new Map<number, number>();
  for (let from = 0, to = 1; from < values.length; from = to++) {
    while (values[to] === values[from]) to++;
    counts.set(values[from]!, (counts.get(values[from]!) ?? 0) + to - from);
  }
  let best: [number, number] | undefined;
  for (const entry of counts) {
    if (!best || entry[1] > best[1] || (entry[1] === best[1] && entry[0] < best[0])) best = entry;
  }
  return best?.[0];
}

export function tooMany(
  what: 'rows' | 'columns' | 'cells' | 'values' | 'workbookCells',
  where = 'The file',
): UserError {
  return userError(
    'LIMIT_EXCEEDED',
    `${where} has more than ${TABLE_LIMITS[what]} ${what === 'workbookCells' ? 'cells' : what}, the limit. Split the file.`,
  );
}

/** Rows that were made in memory. `rowNumbers` are those of the file's rows from which they came. */
export function gridOf(rows: Cell[][], rowNumbers?: number[]): Grid {
  if (rows.length > TABLE_LIMITS.rows) throw tooMany('rows');
  return { length: rows.length, row: (index) => rows[index]!, rowNumber: (index) => rowNumbers?.[index] ?? index + 1 };
}
