import { tooMany, type Cell, type Grid } from '../parts/grid.js';
import { TABLE_LIMITS } from '../parts/limits.js';
import { serialToMs } from '../cells/numeric.js';
import { damagedWorkbook } from './archive.js';
import { richText, type Book } from './book.js';

const DAYS_FROM_1900_TO_1904 = 1462;
const LAST_SERIAL = 2_958_465;
/** A clock format shows 24:00 as day 1 and a little more, but hides the date of a true stamp. */
const LONGEST_CLOCK_DAYS = 2;

function columnOf(reference: string): number {
  let column = 0;
  for (let index = 0; reference.charCodeAt(index) > 64; index++)
    column = column * 26 + (reference.charCodeAt(index) & 31);
  return column - 1;
}

/** Dates become the text that a CSV would hold, so that one parser serves both. */
function timeText(value: number, book: Book): Cell {
  if (value < 0 || value > LAST_SERIAL - DAYS_FROM_1900_TO_1904) return value;
  if (value >= LONGEST_CLOCK_DAYS) {
    const days = value + (book.countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0);
    return new Date(serialToMs(days)).toISOString().slice(0, 19).replace('T', ' ');
  }
  const seconds = Math.round(value * 86_400);
  return [seconds / 3600, (seconds / 60) % 60, seconds % 60]
    .map((part) => String(Math.floor(part)).padStart(2, '0'))
    .join(':');
}

export function sheetGrid(book: Book, path: string): Grid {
  const cells: Cell[] = [];
  const ends: number[] = [];
  const rowNumbers: number[] = [];
  const inline = richText();
  let [rowNumber, column, width, stored, hasFormula] = [0, -1, 0, '', false];
  let cell: Record<string, string | undefined> = {};

  function value(): Cell {
    if (cell.t === 'inlineStr') return inline.take();
    if (stored === '') return hasFormula && cell.t !== 'str' ? '#UNCALCULATED' : '';
    if (cell.t === 'b') return stored === '1' ? 'TRUE' : 'FALSE';
    if (cell.t === 'd') return stored.replace(/Z$/, '');
    if (cell.t === 'str' || cell.t === 'e') return stored;
    const found = cell.t === 's' ? book.strings[Number(stored)] : Number(stored);
    if (found === undefined) throw damagedWorkbook(`row ${rowNumber} names a text that is not there`);
    if (typeof found === 'string') return found;
    if (!Number.isFinite(found)) return stored;
    return book.timeStyles[Number(cell.s ?? 0)] ? timeText(found, book) : found;
  }

  function place(content: Cell): void {
    if (content === '') return;
    if (column >= TABLE_LIMITS.columns) throw tooMany('columns', `Row ${rowNumber}`);
    const position = (ends.at(-1) ?? 0) + column;
    if (position < cells.length) throw damagedWorkbook(`the cells of row ${rowNumber} are out of order`);
    if (position >= TABLE_LIMITS.workbookCells) throw tooMany('workbookCells', 'The sheet');
    while (cells.length < position) cells.push('');
    cells.push(content);
    width = Math.max(width, column + 1);
  }

  book.archive.walk(path, {
    open(name, attributes) {
      inline.open(name, attributes);
      if (name === 'row') [rowNumber, column] = [Number(attributes.r) || rowNumber + 1, -1];
      if (name !== 'c') return;
      [cell, stored, hasFormula] = [attributes, '', false];
      column = attributes.r ? columnOf(attributes.r) : column + 1;
    },
    close(name, text) {
      if (name === 'v') stored = text.trim();
      else if (name === 'c') place(value());
      else if (name === 'f') hasFormula = true;
      else if (name !== 'row') inline.close(name, text);
      else if (cells.length > (ends.at(-1) ?? 0)) {
        ends.push(cells.length);
        if (rowNumbers.push(rowNumber) > TABLE_LIMITS.rows) throw tooMany('rows');
      }
    },
  });
  return {
    length: ends.length,
    rowNumber: (index) => rowNumbers[index]!,
    row(index) {
      const row = cells.slice(ends[index - 1] ?? 0, ends[index]);
      while (row.length < width) row.push('');
      return row;
    },
  };
}
