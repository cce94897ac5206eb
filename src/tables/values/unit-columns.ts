import { isMissingMark } from '../cells/number.js';
import type { Cell } from '../parts/grid.js';
import type { Field, Layout } from '../layout/layout.js';
import { parseUnit, unitInName } from '../parts/units.js';

/** Gives the unit that a row states for one of its values. */
export type RowUnit = (cells: readonly Cell[]) => string | undefined;

const NAMES_UNITS = /^((value|measurement) )?(units?|uom|unit of measure(ment)?|einheit|unité|unidad|单位)$/;
const MAX_UNIT_LENGTH = 100;

/** `kWh` or `Import (kW)`. A bare currency is no value's whole unit, and codes of areas look like them. */
function unitInCell(text: string): string | undefined {
  const unit = parseUnit(text) ?? (text.endsWith(')') ? unitInName(text) : undefined);
  return unit && /[^A-Z€£$¥]|W/.test(unit) ? unit : undefined;
}

function rowUnit({ index, words }: Field): RowUnit {
  const parse = NAMES_UNITS.test(words) ? (text: string) => parseUnit(text) ?? text : unitInCell;
  const units = new Map<string, string | undefined>();
  return (cells) => {
    const text = String(cells[index] ?? '').slice(0, MAX_UNIT_LENGTH);
    if (!units.has(text)) units.set(text, isMissingMark(text) ? undefined : parse(text));
    return units.get(text);
  };
}

/**
 * For each column of values, where its rows state its unit. A column of units is known by its heading or by its cells.
 * One so headed serves all values; otherwise it serves the column before it, or the only one.
 */
export function findRowUnits({ fields, sample }: Layout, values: Field[]): (RowUnit | undefined)[] {
  const holdsUnits = ({ index }: Field) =>
    [...new Set(sample.map((cells) => String(cells[index] ?? '')))].every(
      (text) => isMissingMark(text) || unitInCell(text),
    );
  const texts = fields.filter(({ kind }) => kind === 'text');
  const named = texts.filter(({ words }) => NAMES_UNITS.test(words));
  const columns = named.length > 0 ? named : texts.filter(holdsUnits);
  return values.map((value) => {
    if (named.length === 0 && (value.unit ?? unitInName(value.name))) return undefined;
    const isShared = columns.length === 1 && (named.length === 1 || values.length === 1);
    const leadsValues = columns.every(({ index }) => fields[index + 1]?.hasNumbers && !fields[index - 1]?.hasNumbers);
    const column = isShared ? columns[0] : columns.find(({ index }) => index === value.index + (leadsValues ? -1 : 1));
    return column && rowUnit(column);
  });
}
