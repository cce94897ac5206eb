import type { Field, ListField, Shape } from '../../dispatch/index.js';
import type { Fields } from './entries.js';

/** A field that is no group, under the flat name that the store knows it by. */
export type Column = [name: string, field: Exclude<Field, { type: 'group' }>];

const columnName = (prefix: string, name: string) => (prefix ? prefix + name[0]!.toUpperCase() + name.slice(1) : name);
const storedFields = (shape: Shape) => Object.entries(shape.fields).filter(([, field]) => !field.runOnly);

/** Profiles are rows of AssetProfile, the items of a list rows of its own table, and all else columns of the kind's. */
export function columnsOf(shape: Shape, prefix = ''): Column[] {
  return storedFields(shape).flatMap(([name, field]): Column[] =>
    field.type === 'group' ? columnsOf(field, field.prefixesColumns && name) : [[columnName(prefix, name), field]],
  );
}

export const tableOfList = (list: ListField) => `Asset${list.typeName}`;

/** Values by the names of `columnsOf`. */
export function toRow(shape: Shape, values: Fields, prefix = ''): Fields {
  const row: Fields = {};
  for (const [name, field] of storedFields(shape)) {
    const value = values[name];
    if (value === undefined) continue;
    if (field.type === 'group') Object.assign(row, toRow(field, value as Fields, field.prefixesColumns && name));
    else row[columnName(prefix, name)] = value;
  }
  return row;
}

/**
 * The reverse, with times in UTC. Nulls, empty groups and empty lists are dropped, so that a field added later leaves
 * older assets, and their hashes, as they are.
 */
export function fromRow(shape: Shape, row: Fields, prefix = ''): Fields {
  const values: Fields = {};
  for (const [name, field] of storedFields(shape)) {
    const value =
      field.type === 'group' ? fromRow(field, row, field.prefixesColumns && name) : row[columnName(prefix, name)];
    if (value == null || (typeof value === 'object' && Object.keys(value).length === 0)) continue;
    if (field.type === 'list') values[name] = (value as Fields[]).map((item) => fromRow(field, item));
    else values[name] = field.type === 'time' ? new Date(value as string | number).toISOString() : value;
  }
  return values;
}
