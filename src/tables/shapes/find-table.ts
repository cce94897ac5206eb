import { timeNumber } from '../cells/kind.js';
import { chooseTable } from '../parts/choose-table.js';
import type { Grid } from '../parts/grid.js';
import type { ReadOptions } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import { datedGrid } from './day-table.js';
import { findLayout, type Layout } from '../layout/layout.js';
import { nem12Grid } from './nem12.js';
import { DAY_MINUTES } from './period-columns.js';
import { alignedGrid, blocksGrid, turnedGrid, unfoldedGrid, warnOfPeriodColumns } from './reshape.js';
import { splitTables } from './split-tables.js';

const PARTS = [
  ['year', 1970, 2200],
  ['month', 1, 12],
  ['day', 1, 31],
  ['hour', 0, 100],
  ['minute', 0, 59],
] as const;

/** Without a header, leading columns that count as a calendar does are the parts of a time. */
function nameTimeParts(layout: Layout, report: Report): Layout {
  const { fields, sample } = layout;
  const differ = (count: number) => new Set(sample.map((cells) => cells.slice(0, count).join())).size;
  const fits = PARTS.map(([, lowest, highest], column) =>
    sample.every((cells) => {
      const value = timeNumber(String(cells[column] ?? ''));
      return Number.isInteger(value) && value >= lowest && value <= highest;
    }),
  );
  let count = 0;
  // A further part is one only while rows still share the parts before it, and a column of values must be left.
  while (fits[count] && count + 1 < fields.length && (count < 3 || 2 * differ(count) <= differ(count + 1))) count++;
  if (layout.headerRows.length > 0 || count < 3) return layout;
  const names = PARTS.slice(0, count).map(([name]) => name);
  report.warn(`The file has no header. Its first columns are read as ${names.join(', ')}.`);
  return { ...layout, fields: fields.map((field) => ({ ...field, words: names[field.index] ?? field.words })) };
}

/** Finds the table in a text file or a sheet, and gives it a row for each interval. */
export function findTable(file: Grid, options: ReadOptions, report: Report): Layout | undefined {
  const meters = nem12Grid(file, report);
  const { tables, titles } = splitTables(meters ?? file, options);
  const chosen = chooseTable(tables, options, report).grid();
  const turned = turnedGrid(chosen);
  if (turned) report.note('The times run across the top, so columns are counted as rows.');
  const grid = turned ?? datedGrid(chosen, titles, options, report) ?? chosen;
  const headerRow = turned ? 1 : (grid.headerRow ?? options.headerRow);
  const asWritten = findLayout(grid, headerRow);
  const aligned = asWritten && alignedGrid(asWritten);
  if (aligned) report.note('Runs of tabs count as one.');
  const layout = aligned ? findLayout(aligned, headerRow) : asWritten;
  if (!layout) return undefined;
  const reshaped = unfoldedGrid(layout, options, report) ?? blocksGrid(layout, report);
  const result = reshaped && findLayout(reshaped);
  if (result) return { ...result, preamble: layout.preamble };
  if (options.stepMinutes !== DAY_MINUTES) warnOfPeriodColumns(layout, report);
  return options.timeColumns ? layout : nameTimeParts(layout, report);
}
