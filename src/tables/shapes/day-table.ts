import { userError } from '../../core/errors.js';
import { cellKind, timeNumber } from '../cells/kind.js';
import { listNames } from '../parts/find-column.js';
import { gridOf, type Cell, type Grid } from '../parts/grid.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import { NUMERIC_TIMES } from '../cells/numeric.js';
import { NAMES } from '../cells/vocabulary.js';
import { toWords } from '../layout/layout.js';
import { periodColumns } from './period-columns.js';

/** A day of minutes, with its titles. */
const MAX_ROWS = 1600;
const MIN_PERIODS = 3;
const DATE_IN_TEXT =
  /\b(\d{4}-\d\d-\d\d|\d{4}\/\d\d?\/\d\d?|\d\d?[-./]\d\d?[-./](?:\d{4}|\d\d)|\d\d? \p{L}{3,9},? \d{4}|\p{L}{3,9} \d\d?, \d{4})\b|\d{4}年\d\d?月\d\d?日/gu;
const OF_THE_FILE = /emisi|export|generat|erstellt|print|download|stand\b|as of/;

/** Dates that titles give to their table, not those on which the file was made. */
function datesInTitles(titles: Cell[][]): string[] {
  const dates = titles.flatMap((cells) =>
    cells.flatMap((cell, column) =>
      [...String(cell).slice(0, 500).matchAll(DATE_IN_TEXT)].flatMap(({ 0: date, index }) => {
        const label = String(cell).slice(0, index) || (/\d/.test(String(cells[column - 1])) ? '' : cells[column - 1]);
        const words = toWords(String(label ?? ''))
          .split(' ')
          .slice(-4)
          .join(' ');
        return NAMES.published.test(words) || OF_THE_FILE.test(words) ? [] : date;
      }),
    ),
  );
  return [...new Set(dates)];
}

function holdsDates(header: Cell[], body: Cell[][]): boolean {
  const isDate = (cell: Cell, column: number) => {
    const words = toWords(String(header[column] ?? ''));
    const isNumericDate =
      (NAMES.time.test(words) || column === 0) && NUMERIC_TIMES.some((read) => read(timeNumber(cell)));
    return cellKind(cell) === 'stamp' || NAMES.year.test(words) || isNumericDate;
  };
  return body.slice(0, MIN_PERIODS).some((cells) => cells.some(isDate));
}

/** The header of a table with the periods of a day down one column, or across. */
function isDayHeader(header: Cell[], body: Cell[][], options: ReadOptions): boolean {
  const runsDown = (name: Cell, column: number) => {
    const words = toWords(String(name));
    const isCounted = [NAMES.hour, NAMES.period, NAMES.clock].some((pattern) => pattern.test(words));
    const isPeriod = (cell: Cell = '') =>
      cellKind(cell) === 'clock' || (isCounted && /^\d{1,3}[ab]?$/i.test(String(cell)));
    return cellKind(name) === 'text' && body.length >= MIN_PERIODS && body.every((cells) => isPeriod(cells[column]));
  };
  return body.length > 0 && (header.some(runsDown) || periodColumns(header.map(String), options) !== undefined);
}

/** A table that gives only times of day, with its date from the titles put into each row. */
export function datedGrid(grid: Grid, fileTitles: Cell[][], options: ReadOptions, report: Report): Grid | undefined {
  if (grid.length > MAX_ROWS) return undefined;
  const rows = Array.from({ length: grid.length }, (_, index) => grid.row(index));
  const below = (row: number) => rows.slice(row + 1, row + 1 + MIN_PERIODS);
  const top = rows.slice(0, 50).findIndex((cells, row) => isDayHeader(cells, below(row), options));
  if (top === -1 || holdsDates(rows[top]!, below(top))) return undefined;
  const own = datesInTitles(rows.slice(0, top));
  const dates = options.date ? [options.date] : own.length > 0 ? own : datesInTitles(fileTitles);
  if (dates.length !== 1) {
    const found =
      dates.length === 0 ? 'no title gives their date' : `the titles give several dates: ${listNames(dates)}`;
    const message = `The rows have only times of day, and ${found}. Set ${optionName('date', 'YYYY-MM-DD')}.`;
    throw userError('AMBIGUOUS_INPUT', message, 'date');
  }
  report.note(`The date is ${dates[0]}, from ${options.date ? 'the option' : 'the title'}.`);
  const isValues = (cells: Cell[]) => cells.some((cell) => ['number', 'clock'].includes(cellKind(cell)));
  // A title keeps its words, which may give the unit or the zone, but must not pass for a row of the table.
  const title = (cells: Cell[]) => [cells.filter((cell) => cell !== '').join(' ')];
  const dated = rows.map((cells, row) =>
    row < top ? title(cells) : [row === top ? 'date' : isValues(cells) ? dates[0]! : '', ...cells],
  );
  const numbers = rows.map((_, row) => grid.rowNumber(row));
  return { ...gridOf(dated, numbers), separator: grid.separator, headerRow: numbers[top] };
}
