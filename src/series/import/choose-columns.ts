import { userError } from '../../core/errors.js';
import { keySchema } from '../../core/validation.js';
import {
  findColumn,
  listNames,
  nameWithoutUnit,
  parseUnit,
  quote,
  withUnit,
  type Table,
  type TableColumn,
} from '../../tables/index.js';
import type { ColumnChoice } from './input.js';

export interface ChosenColumn {
  column: TableColumn;
  key: string;
  choice: Omit<ColumnChoice, 'column'>;
}

/** Pairs columns with series: those asked for, or else every column that has values, under its own name. */
export function chooseColumns(table: Table, choices: ColumnChoice[] | undefined, warnings: string[]): ChosenColumn[] {
  const isEmpty = (column: TableColumn) => column.values.every(Number.isNaN);
  const picked: Omit<ChosenColumn, 'key'>[] =
    choices?.map((choice, place) => ({
      choice,
      column: findColumn(table.columns, choice.column, `columns[${place}].column`),
    })) ?? table.columns.map((column) => ({ choice: {}, column }));
  const empty = picked.map(({ column }) => column).filter(isEmpty);
  if (empty.length === picked.length) throw userError('INVALID_INPUT', 'The columns to import hold no values.');
  if (empty.length > 0) warnings.push(`Left out for having no values: ${listNames(empty.map(({ name }) => name))}.`);

  const columnOfKey = new Map<string, string>();
  return picked
    .filter(({ column }) => !empty.includes(column))
    .map(({ column, choice }) => {
      const key = choice.series ?? nameWithoutUnit(column.name, column.unit);
      const cure = 'Name its series with --column NAME=SERIES (columns).';
      if (!keySchema.safeParse(key).success) {
        throw userError(
          'INVALID_INPUT',
          `The name of column ${quote(column.name)} cannot be a series key. ${cure}`,
          'columns',
        );
      }
      const rival = columnOfKey.get(key);
      if (rival !== undefined) {
        throw userError(
          'INVALID_INPUT',
          `Column ${quote(column.name)} would go into series "${key}", as ${quote(rival)} does. ${cure}`,
          'columns',
        );
      }
      columnOfKey.set(key, column.name);
      // The unit that is asked for decides whether a long row's value is divided.
      const asked = choice.unit === undefined ? column : withUnit(column, parseUnit(choice.unit) ?? choice.unit);
      return { column: { ...asked, unit: column.unit }, key, choice };
    });
}
