import { userError } from '../../core/errors.js';
import { cellKind, timeNumber } from '../cells/kind.js';
import { quote } from '../parts/find-column.js';
import { countFilled, mode, sampleIndices, type Cell, type Grid } from '../parts/grid.js';
import { NUMERIC_TIMES } from '../cells/numeric.js';

/** Recognises the rows of data by one column that holds a date. */
export type RowTest = (cells: readonly Cell[]) => boolean;

const MAX_ANCHOR_COLUMN = 100;

const isStamp = (cell: Cell = '') => cellKind(cell) === 'stamp';

function isNumericTime(cell: Cell = ''): boolean {
  const value = timeNumber(cell);
  return (Number.isInteger(value) && value >= 1900 && value <= 2200) || NUMERIC_TIMES.some((read) => read(value));
}

export function isComment(cells: readonly Cell[]): boolean {
  return /^(#(?!n\/?[av])|\/\/|```)/i.test(String(cells[0] ?? ''));
}

function hasNumber(cells: readonly Cell[]): boolean {
  return cells.some((cell) => cellKind(cell) === 'number');
}

/** The column that most often holds a date, with dates in words before numbers that may be dates. */
function findAnchor(rows: Cell[][]): { column: number; test: (cell?: Cell) => boolean } | undefined {
  const [written, numeric] = [isStamp, isNumericTime].map((test) => {
    const hits = rows.flatMap((cells) => {
      const columns = new Set([...cells.slice(0, MAX_ANCHOR_COLUMN).keys(), cells.length - 1]);
      return [...columns].filter((column) => test(cells[column]));
    });
    const column = mode(hits);
    return column === undefined ? undefined : { column, test, count: hits.filter((hit) => hit === column).length };
  });
  const isOnlyInTitles =
    written && numeric && written.count <= 5 && numeric.count > written.count && numeric.column <= written.column;
  return isOnlyInTitles ? numeric : (written ?? numeric);
}

/** Finds the first row of data, below any titles, metadata and header. */
export function findBody(grid: Grid, headerRow?: number): { first: number; isData: RowTest } | undefined {
  let from = 0;
  while (headerRow && from < grid.length && grid.rowNumber(from) <= headerRow) from++;
  const indices = sampleIndices(from, grid.length);
  const rows = indices.map((index) => grid.row(index));
  const candidates = rows.filter((cells) => cells.length > 1 && !isComment(cells));
  const withNumbers = candidates.filter(hasNumber);
  const anchor = findAnchor(withNumbers) ?? findAnchor(candidates);
  if (!anchor) return undefined;
  const isData: RowTest = (cells) => !isComment(cells) && anchor.test(cells[anchor.column]);
  const solid = (withNumbers.some(isData) ? withNumbers : candidates).filter(isData);
  const width = mode(solid.map((cells) => -cells.length))!;
  let first = indices[rows.indexOf(solid.find((cells) => cells.length === -width)!)]!;
  for (let index = first - 1; index >= from; index--) {
    const cells = grid.row(index);
    if (isData(cells) || isDamagedData(grid, index, anchor.column)) first = index;
    else if (countFilled(cells) > 1 && (!isComment(cells) || cells.length === -width) && headerRow === undefined) break;
  }
  return { first, isData };
}

/** A row of values whose time is unreadable must be reported, and not be taken for the header. */
function isDamagedData(grid: Grid, index: number, timeColumn: number): boolean {
  const cells = grid.row(index);
  const time = String(cells[timeColumn] ?? '');
  if (isComment(cells) || !hasNumber(cells)) return false;
  if (/^\d/.test(time)) return true;
  const above = index > 0 ? grid.row(index - 1) : [];
  const isUnderHeader = countFilled(above) >= countFilled(cells) && !hasNumber(above) && above[timeColumn] !== '';
  return isUnderHeader && cells.length < 20 && !isComment(above);
}

export function noTableError(grid: Grid): Error {
  if (grid.length === 0) return userError('INVALID_INPUT', 'The file is empty.');
  if (grid.length === 1)
    return userError('INVALID_INPUT', 'The file has a single row; it needs a header and rows of values.');
  const index = Math.floor(grid.length / 2);
  return userError(
    'INVALID_INPUT',
    `No column holds dates. Row ${grid.rowNumber(index)} reads ${quote(grid.row(index).join(' | '))}. ` +
      'Each row needs a time such as 2024-03-01 13:00 and a number; if the cells are split wrongly, set --separator.',
  );
}
