import { cellKind } from '../cells/kind.js';
import { tooMany, type Cell, type Grid } from '../grid.js';
import { TABLE_LIMITS } from '../limits.js';
import { dateSources } from '../time/date-sources.js';
import { NAMES } from '../time/vocabulary.js';
import type { Field, Layout } from './layout.js';

const MIN_PERIODS_A_DAY = 12;
const MAX_TURNED_ROWS = 200;
const NUMBERED_HOUR = /^(?:h|he|hr|hour|hour ending|hora|stunde|heure) ?(\d\d?)$/;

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

function periodColumns(fields: Field[]): { heading: string; columns: Field[]; labels: Cell[] } | undefined {
  const clockOf = ({ name }: Field) => name.replace(/^[a-z]?([01]\d|2[0-4])([03]0|[14]5)$/i, '$1:$2');
  const clocks = fields.filter((field) => cellKind(clockOf(field)) === 'clock');
  if (clocks.length >= MIN_PERIODS_A_DAY) {
    // Midnight after other times of day is the day's end.
    const labels = clocks
      .map(clockOf)
      .map((clock, place) => (place > 0 ? clock.replace(/^(0?0:00(:00)?|12:00(:00)? ?am)$/i, '24:00') : clock));
    return { heading: 'time', columns: clocks, labels };
  }
  for (const [heading, pattern] of [
    ['hour', NUMBERED_HOUR],
    ['period', /^(\d{1,3})$/],
  ] as const) {
    const columns = fields.filter((field) => pattern.test(field.words));
    const labels = columns.map((field) => Number(pattern.exec(field.words)![1]));
    if (
      [24, 25, 48, 50, 96, 100].includes(labels.length) &&
      labels.every((label, place) => label === labels[0]! + place) &&
      labels[0]! <= 1
    ) {
      return { heading: labels.length <= 25 ? 'hour' : heading, columns, labels };
    }
  }
  return undefined;
}

/** A table with a row for each day and a column for each time of day, unfolded into a row for each interval. */
export function unfoldedGrid({ grid, first, fields, sample }: Layout): Grid | undefined {
  const periods = periodColumns(fields);
  if (!periods) return undefined;
  const { heading, columns, labels } = periods;
  const kept = fields.filter(
    (field) => !columns.includes(field) && !/^(total|sum|summe|mean|average|min|max)\b/.test(field.words),
  );
  // Where the rows tell the time of day, numbered columns are turbines or meters.
  const hasTimeOfDay = kept.some(
    ({ kind, words }) =>
      kind === 'clock' || (kind === 'number' && (NAMES.hour.test(words) || NAMES.period.test(words))),
  );
  if (hasTimeOfDay || !dateSources(kept, sample, false).some(({ isDaily }) => isDaily)) return undefined;
  const length = 1 + (grid.length - first) * columns.length;
  if (length > TABLE_LIMITS.rows) throw tooMany('rows', 'With a row for each interval, the file');
  const sourceRow = (index: number) => first + Math.floor((index - 1) / columns.length);
  let cached = { row: -1, cells: [] as Cell[] };
  return {
    length,
    separator: grid.separator,
    rowNumber: (index) => grid.rowNumber(index === 0 ? first - 1 : sourceRow(index)),
    row(index) {
      if (index === 0) return [...kept.map((field) => (field.isNamed ? field.name : '')), heading, 'value'];
      if (cached.row !== sourceRow(index)) cached = { row: sourceRow(index), cells: grid.row(sourceRow(index)) };
      const period = (index - 1) % columns.length;
      const value = cached.cells[columns[period]!.index] ?? '';
      // The spare columns for the long day of the year are empty on all others.
      if (value === '' && period >= columns.length - (columns.length % 24)) return [];
      return [...kept.map((field) => cached.cells[field.index] ?? ''), labels[period]!, value];
    },
  };
}
