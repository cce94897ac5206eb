import type { TableColumn } from '../parts/table.js';
import { isAmountUnit } from '../parts/units.js';

/**
 * The column in another unit. A row that covers several intervals gives each of them its rate or price whole, and an
 * equal part of its energy; so the unit decides the values.
 */
export function withUnit(column: TableColumn, unit: string | null): TableColumn {
  const { values, intervalsOfRow, known } = column;
  if (!intervalsOfRow || isAmountUnit(unit) === isAmountUnit(column.unit)) return { ...column, unit };
  const scaled = (value: number, count: number) => (isAmountUnit(unit) ? value / count : value * count);
  return {
    ...column,
    unit,
    values: values.map((value, index) => scaled(value, intervalsOfRow[index]!)),
    known: known && {
      atMs: known.atMs,
      superseded: known.superseded.map((old) => ({ ...old, value: scaled(old.value, old.intervalsOfRow ?? 1) })),
    },
  };
}
