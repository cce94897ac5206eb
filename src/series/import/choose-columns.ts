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

const byFullName = (column: TableColumn) => ({ ...column, name: column.fullName ?? column.name });

/**
 * A column's name and key are shorter now where its unit is newly found, or a meter's number beside it is no longer
 * read. It stays with the series that was made under the longer one.
 */
function namedSeries(column: TableColumn, storedKeys: Set<string>) {
  const named = [column, byFullName(column)].flatMap((column) =>
    [nameWithoutUnit(column.name, column.unit), column.name].map((key) => ({ column, key })),
  );
  return named.find(({ key }) => storedKeys.has(key)) ?? named[0]!;
}

/** Pairs columns with series: those asked for, or else every column that has values, under its own name. */
export function chooseColumns(
  table: Table,
  choices: ColumnChoice[] | undefined,
  storedKeys: Set<string>,
): ChosenColumn[] {
  const { warnings } = table;
  const isEmpty = (column: TableColumn) => column.values.every(Number.isNaN);
  const picked: Omit<ChosenColumn, 'key'>[] =
    choices?.map((choice, place) => ({
      choice,
      column:
        table.columns.filter(({ fullName }) => fullName === choice.column).map(byFullName)[0] ??
        findColumn(table.columns, choice.column, `columns[${place}].column`),
    })) ?? table.columns.map((column) => ({ choice: {}, column }));
  const empty = picked.map(({ column }) => column).filter(isEmpty);
  if (empty.length === picked.length) throw userError('INVALID_INPUT', 'The columns to import hold no values.');
  if (empty.length > 0) warnings.push(`Left out for having no values: ${listNames(empty.map(({ name }) => name))}.`);

  const columnOfKey = new Map<string, string>();
  return picked
    .filter(({ column }) => !empty.includes(column))
    .map(({ column: found, choice }) => {
      const { column, key } =
        choice.series === undefined ? namedSeries(found, storedKeys) : { column: found, key: choice.series };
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
