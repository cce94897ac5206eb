import { userError } from '../../core/errors.js';
import type { Grid } from './grid.js';
import { optionName, type ReadOptions } from './options.js';
import type { Report } from './report.js';

/** One of the tables in a file. */
export interface FileTable {
  /** Tells it from the others, in a message. */
  label: string;
  grid: () => Grid;
}

const MAX_TABLES_NAMED = 8;

/** The table that the option names, or else the first. Tables are never merged: they may be two meters or two auctions. */
export function chooseTable<Table extends FileTable>(tables: Table[], options: ReadOptions, report: Report): Table {
  const labels = tables.slice(0, MAX_TABLES_NAMED).map(({ label }, place) => `${place + 1}: ${label}`);
  const list = labels.join('; ') + (tables.length > MAX_TABLES_NAMED ? '; …' : '');
  const holds = tables.length === 1 ? 'The file holds one table' : `The file holds ${tables.length} tables (${list})`;
  const chosen = tables[(options.table ?? 1) - 1];
  if (!chosen) {
    throw userError('INVALID_INPUT', `${holds}, so ${optionName('table', String(options.table))} names none.`, 'table');
  }
  if (tables.length === 1) return chosen;
  if (options.table) report.note(`Table ${options.table} of ${tables.length}: ${chosen.label}.`);
  else report.warn(`${holds}. Only the first is read; choose another with ${optionName('table', 'N')}.`);
  return chosen;
}
