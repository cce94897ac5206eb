import type { Cell } from '../parts/grid.js';
import { DATE_ORDERS } from './date.js';
import { parseClockCell, parseStamp } from './stamp.js';
import { isMissingMark, parseNumber, plainNumber } from './number.js';

/** A stamp is a date, with or without a time of day; a clock is a time of day alone. */
export type CellKind = 'missing' | 'number' | 'stamp' | 'clock' | 'text';

export function cellKind(cell: Cell): CellKind {
  if (typeof cell === 'number' || !Number.isNaN(plainNumber(cell, 'point'))) return 'number';
  if (isMissingMark(cell)) return 'missing';
  if (!/[\d０-９]/.test(cell)) return 'text';
  if (parseNumber(cell)) return 'number';
  if (DATE_ORDERS.some((order) => parseStamp(cell, { order }))) return 'stamp';
  return parseClockCell(cell) ? 'clock' : 'text';
}

/** A cell of a time column as a number. Such numbers have no thousands marks, so either mark is decimal. */
export function timeNumber(cell: Cell | undefined): number {
  if (typeof cell === 'number') return cell;
  const text = (cell ?? '').normalize('NFKC');
  return /^\d{1,20}([.,]\d{1,20})?(e\+?\d\d?)?$/i.test(text) ? Number(text.replace(',', '.')) : NaN;
}
