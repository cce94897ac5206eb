import { parseNumber, type DecimalMark } from '../cells/number.js';
import type { Cell } from '../parts/grid.js';
import type { Field, Layout } from '../layout/layout.js';

export interface MarkChoice {
  mark?: DecimalMark;
  /** No cell of the column itself proves it. */
  isBorrowed?: boolean;
}

function provenMark(cell: Cell | undefined): DecimalMark | undefined {
  const number = typeof cell === 'string' && /[.,．，]/.test(cell) ? parseNumber(cell) : undefined;
  if (!number) return undefined;
  if (Number.isNaN(number.comma)) return 'point';
  return Number.isNaN(number.point) ? 'comma' : undefined;
}

function isAmbiguous(cell: Cell | undefined): boolean {
  return typeof cell === 'string' && /[.,]\d{3}\b/.test(cell) && !provenMark(cell);
}

/**
 * Each column's decimal mark: the one that most of its cells prove, as `0.125` or `1.234,5` do; else the one that all
 * other columns agree on. Between commas a point is decimal, and with US dates a comma is not.
 * A column left without a mark cannot hold `1.234`.
 */
export function findDecimalMarks({ grid, first, sample }: Layout, fields: Field[], hasUsDates: boolean): MarkChoice[] {
  const votes = fields.map(() => 0);
  const vote = (cells: Cell[]) =>
    fields.forEach((field, place) => {
      const mark = provenMark(cells[field.index]);
      if (mark) votes[place]! += mark === 'point' ? 1 : -1;
    });
  const agreed = () => new Set(votes.filter(Boolean).map(Math.sign));
  sample.forEach(vote);
  const needsProof = () =>
    fields.some((field, place) => votes[place] === 0 && sample.some((cells) => isAmbiguous(cells[field.index])));
  if (agreed().size === 0 || (agreed().size > 1 && needsProof())) {
    for (let index = first; index < grid.length; index++) vote(grid.row(index));
  }
  const common = agreed().size === 1 ? [...agreed()][0]! : 0;
  const hasPoints = (field: Field) =>
    !sample.some((cells) => String(cells[field.index]).includes(',')) ||
    sample.some((cells) => /\d\.\d/.test(String(cells[field.index])));
  return fields.map((field, place) => {
    const lead =
      votes[place]! ||
      common ||
      (grid.separator === ',' && agreed().size === 0 && (hasUsDates || hasPoints(field)) ? 1 : 0);
    return { mark: lead > 0 ? 'point' : lead < 0 ? 'comma' : undefined, isBorrowed: votes[place] === 0 };
  });
}
