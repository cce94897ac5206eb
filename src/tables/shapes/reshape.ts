import { cellKind } from '../cells/kind.js';
import { foldName, listNames, quote } from '../parts/find-column.js';
import { countFilled, tooMany, type Cell, type Grid } from '../parts/grid.js';
import { TABLE_LIMITS } from '../parts/limits.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import { dateSources } from '../time/date-sources.js';
import { NAMES } from '../cells/vocabulary.js';
import { holdsIds } from '../layout/identifiers.js';
import type { Field, Layout } from '../layout/layout.js';
import { countedColumns, DAY_MINUTES, periodColumns, stepOfCount, type PeriodColumns } from './period-columns.js';

const MAX_TURNED_ROWS = 200;
const DAY_FIGURE =
  /^(total|sum|summe|mean|average|min(imum)?|max(imum)?|base ?load|(off ?)?peak( ?load)?|daily total)\b/;
const HOURS_IN_NAME = /^(\D*?)[_ -]?([01]\d|2[0-3])[_-]([01]\d|2[0-4])$/;
const RESERVE_BLOCK = /(neg|pos)_\d\d_\d\d/i;
const QUARTER_IN_NAME = /^(\D+?)[_-](0\d\d|100)$/;

/** A table with a row for each series and its times across the top, turned on its side. */
export function turnedGrid(grid: Grid): Grid | undefined {
  if (grid.length > MAX_TURNED_ROWS) return undefined;
  const rows = Array.from({ length: grid.length }, (_, index) => grid.row(index));
  const top = rows.findIndex((cells) => cells.length > 2 && cells.slice(1).every((cell) => cellKind(cell) === 'stamp'));
  // Rows such as `site,start,end` have times in the same cells all the way down.
  if (top === -1 || cellKind(rows.at(-1)![1] ?? '') === 'stamp') return undefined;
  return {
    length: rows[top]!.length,
    separator: grid.separator,
    row: (index) => rows.slice(top).map((cells) => cells[index] ?? ''),
    rowNumber: (index) => index + 1,
  };
}

/** A report that lines its columns up with runs of tabs, so that names and values fall into different cells. */
export function alignedGrid({ grid, headerRows, fields, sample }: Layout): Grid | undefined {
  const names = fields.filter(({ isNamed }) => isNamed);
  const isAskew =
    names.some(({ kind }) => kind === 'missing') && sample.every((cells) => countFilled(cells) === names.length);
  if (grid.separator !== '\t' || headerRows.length !== 1 || !isAskew || fields[0]!.isNamed !== (sample[0]![0] !== ''))
    return undefined;
  return { ...grid, row: (index) => grid.row(index).filter((cell) => cell !== '') };
}

function hasOnlyDays(fields: Field[], sample: Cell[][]): boolean {
  const hasTimeOfDay = fields.some(
    ({ kind, words }) =>
      kind === 'clock' || (kind === 'number' && (NAMES.hour.test(words) || NAMES.period.test(words))),
  );
  return !hasTimeOfDay && dateSources(fields, sample, false).some(({ isDaily }) => isDaily);
}

const headingOf = (field: Field) => (field.isNamed ? field.name : '');

/** Numbers after numbered periods sum the day up, under whatever name an exchange gives its blocks of hours. */
function dayFigures({ sample }: Layout, others: Field[], { headings, periods }: PeriodColumns): Field[] {
  const dates = dateSources(others, sample, false).flatMap(({ fields }) => fields);
  const follows = (field: Field) =>
    headings[0] !== 'time' && field.index > periods[0]!.index && ['number', 'missing'].includes(field.kind);
  const isDate = (field: Field) => dates.includes(field) && dates.every(({ index }) => index > periods[0]!.index);
  return others.filter(
    (field) => DAY_FIGURE.test(field.words) || (follows(field) && !isDate(field) && !holdsIds(field, sample)),
  );
}

/** A table with a row for each day and a column for each time of day, unfolded into a row for each interval. */
export function unfoldedGrid(layout: Layout, options: ReadOptions, report: Report): Grid | undefined {
  const { grid, first, fields, sample } = layout;
  const found = periodColumns(fields.map(headingOf), options);
  if (!found || options.stepMinutes === DAY_MINUTES) return undefined;
  const others = fields.filter(({ index }) => !found.periods.some((period) => period.index === index));
  const figures = dayFigures(layout, others, found);
  const kept = others.filter((field) => !figures.includes(field));
  const isOfDay = (wanted: string) =>
    fields.some((field) => !kept.includes(field) && foldName(field.name) === foldName(wanted));
  // Where the rows tell the time of day, numbered columns are turbines or meters.
  if (!hasOnlyDays(kept, sample) || options.valueColumns?.some(isOfDay)) return undefined;
  const { headings, periods } = found;
  const length = 1 + (grid.length - first) * periods.length;
  if (length > TABLE_LIMITS.rows) throw tooMany('rows', 'With a row for each interval, the file');
  report.note(
    `Each row is a day, with a column for each time of day. For daily series, set ${optionName('stepMinutes', String(DAY_MINUTES))}.`,
  );
  const leftOut = figures.filter(({ hasNumbers }) => hasNumbers).map(({ name }) => name);
  if (leftOut.length > 0) report.note(`Not read, as figures of the whole day: ${listNames(leftOut)}.`);
  const sourceRow = (index: number) => first + Math.floor((index - 1) / periods.length);
  const usual = periods.filter(({ isSpare }) => !isSpare);
  let cached = { row: -1, cells: [] as Cell[] };
  return {
    length,
    separator: grid.separator,
    rowNumber: (index) => grid.rowNumber(index === 0 ? first - 1 : sourceRow(index)),
    row(index) {
      if (index === 0) return [...kept.map(headingOf), ...headings, 'value'];
      if (cached.row !== sourceRow(index)) cached = { row: sourceRow(index), cells: grid.row(sourceRow(index)) };
      const period = periods[(index - 1) % periods.length]!;
      const value = cached.cells[period.index] ?? '';
      // The short day of the year may count its hours through, and leave the last column empty.
      const isShortDay = period === usual[23] && usual.length === 24 && cached.cells[usual[2]!.index] !== '';
      const isUnused = period.isSpare
        ? cellKind(value) === 'missing'
        : value === '' && isShortDay && headings[0] !== 'time';
      return isUnused ? [] : [...kept.map((field) => cached.cells[field.index] ?? ''), ...period.labels, value];
    },
  };
}

/** Daily rows whose product is a block of the day, as NEGPOS_04_08 or POS_017 are, with that block in its own column. */
export function blocksGrid({ grid, first, fields, sample }: Layout, report: Report): Grid | undefined {
  const namesOf = ({ index }: Field) => [...new Set(sample.map((cells) => String(cells[index] ?? '')))];
  // CAL_23_24 and WT_01_02 are no blocks: blocks fill the day, or have a reserve's direction.
  const isHours = (field: Field) => {
    const blocks = namesOf(field).map((name) => {
      const [, words = '', from, to] = HOURS_IN_NAME.exec(name) ?? [];
      return { words, from: Number(from), to: to === '00' ? 24 : Number(to) };
    });
    const isCovered = (hour: number) => blocks.some(({ from, to }) => from <= hour && hour < to);
    const fillsDay = Array.from({ length: 24 }, (_, hour) => hour).every(isCovered);
    return blocks.every(({ words, from, to }) => from < to && (fillsDay || /^(neg|pos)/i.test(words)));
  };
  const isQuarters = (field: Field) =>
    /produ[ck]t/.test(field.words) && namesOf(field).every((name) => QUARTER_IN_NAME.test(name));
  const product = fields.find((field) => field.kind === 'text' && (isHours(field) || isQuarters(field)));
  if (!product || !hasOnlyDays(fields, sample)) return undefined;
  const [pattern, heading] = isHours(product) ? [HOURS_IN_NAME, 'time'] : [QUARTER_IN_NAME, 'period'];
  report.note(`The time of day is read from the names in ${quote(product.name)}.`);
  return {
    length: 1 + grid.length - first,
    separator: grid.separator,
    rowNumber: (index) => grid.rowNumber(first - 1 + index),
    row(index) {
      if (index === 0) return [...fields.map(headingOf)].toSpliced(product.index, 0, heading);
      const cells = grid.row(first - 1 + index);
      const [, name = '', from = '', to] = pattern.exec(String(cells[product.index])) ?? [];
      return cells.toSpliced(product.index, 1, to ? `${from}:00 - ${to}:00` : from, name);
    },
  };
}

/** Daily series are rare, and one for each period of a day rarer still. */
export function warnOfPeriodColumns({ fields, sample }: Layout, report: Report): void {
  const product = fields.find(({ index }) => sample.some((cells) => RESERVE_BLOCK.test(String(cells[index]))));
  if (product && hasOnlyDays(fields, sample)) {
    report.doubtLayout(
      `Each row is read as a whole day. If ${quote(product.name)} names blocks of hours, write each of them as NEGPOS_04_08 is, with nothing after it.`,
    );
  }
  const values = fields.filter(({ hasNumbers }) => hasNumbers);
  if (values.length < 20 || !hasOnlyDays(fields, sample)) return;
  const counted = countedColumns(fields.map(headingOf));
  const minutes = counted && stepOfCount(counted.count);
  const numbered = values.filter(({ name, isNamed }) => !isNamed || /\d/.test(name));
  if (numbered.length < 20) return;
  const cure = minutes
    ? `set ${optionName('stepMinutes', String(minutes))}`
    : 'head them with their times of day, such as 00:00, 01:00';
  report.doubtLayout(
    `Each row is a day, and the ${numbered.length} columns from ${quote(numbered[0]!.name)} on are read as daily series. If they are the periods of a day, ${cure}.`,
  );
}
