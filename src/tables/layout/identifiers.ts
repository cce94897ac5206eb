import type { Cell } from '../parts/grid.js';
import type { Field } from './layout.js';

export const NAMES_AN_ID =
  /(^| |geo|pt|zone|site|plant|turb|station|dataset)(id|no|nr|number|code|key)$|^(site|plant|farm|zone|station|turbine|inverter|meter|node|device|sensor|mprn|mpan|ean|gsrn|nmi|pod|prm|pdl|cups|malo|melo)$|(nummer|serial)$|编号/;

/** A column of numbers that name something: by its heading, or by being a few long whole numbers with no unit. */
export function holdsIds(field: Field, sample: Cell[][]): boolean {
  if (field.kind !== 'number') return false;
  if (NAMES_AN_ID.test(field.words)) return true;
  const cells = new Set(sample.map((row) => String(row[field.index] ?? '')));
  const hasUnit = field.unit !== undefined || /[)\]]$/.test(field.name);
  return !hasUnit && 4 * cells.size <= sample.length && [...cells].every((cell) => /^\d{10,}$/.test(cell));
}
