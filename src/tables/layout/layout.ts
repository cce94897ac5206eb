import { userError } from '../../core/errors.js';
import { cellKind, type CellKind } from '../cells/kind.js';
import { foldName } from '../parts/find-column.js';
import { sampleIndices, tooMany, type Cell, type Grid } from '../parts/grid.js';
import { TABLE_LIMITS } from '../parts/limits.js';
import { findBody } from './body.js';
import { readHeader } from './header.js';

/** A column of the file. */
export interface Field {
  index: number;
  name: string;
  isNamed: boolean;
  /** The name as lower-case words, so that `HourUTC` and `hour_utc` are alike. */
  words: string;
  /** From a row of units. */
  unit?: string;
  /** What most of its filled cells are. */
  kind: CellKind;
  hasNumbers: boolean;
}

export interface Layout {
  grid: Grid;
  /** The first row of data. */
  first: number;
  headerRows: number[];
  /** Cells in the header; 0 without one. */
  headerWidth: number;
  fields: Field[];
  /** Rows of data: the first ones, then some from all over the file. */
  sample: Cell[][];
  /** The rows above the header. */
  preamble: string[][];
}

const MAX_PREAMBLE_ROWS = 300;
const MAX_SAMPLE_CELLS = 100_000;

export function toWords(name: string): string {
  const spaced = name.normalize('NFKC').replace(/(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1$3 $2$4');
  return foldName(spaced.replace(/[^\p{L}\p{N}]+/gu, ' '));
}

function profile(sample: Cell[][], column: number): Pick<Field, 'kind' | 'hasNumbers'> {
  const counts = { number: 0, stamp: 0, clock: 0, text: 0, missing: 0 };
  for (const cells of sample) counts[cellKind(cells[column] ?? '')]++;
  const kinds = (['stamp', 'clock', 'number', 'text'] as const).filter((kind) => counts[kind] > 0);
  return { kind: kinds.sort((a, b) => counts[b] - counts[a])[0] ?? 'missing', hasNumbers: counts.number > 0 };
}

/** Where a grid's table lies and what its columns hold; undefined if it has no column of dates. */
export function findLayout(grid: Grid, headerRow?: number): Layout | undefined {
  const body = findBody(grid, headerRow);
  if (!body) return undefined;
  const { first } = body;
  const rows = sampleIndices(first, grid.length).map((index) => grid.row(index));
  // Under a merged date cell, only the day's first row has a date.
  const data = rows.filter(
    (cells) => body.isData(cells) || (cells.includes('') && cells.some((cell) => cellKind(cell) === 'clock')),
  );
  const widest = Math.max(...data.map((cells) => cells.length));
  const sample = data.slice(0, Math.ceil(MAX_SAMPLE_CELLS / widest));
  const header = readHeader(grid, first, sample, headerRow);
  if (headerRow && header.rows.length === 0) {
    throw userError('INVALID_INPUT', `Row ${headerRow} is empty, so it cannot be the header.`, 'headerRow');
  }
  const width = Math.max(header.names.length, widest);
  if (width * grid.length > TABLE_LIMITS.cells) throw tooMany('cells');
  const fields = Array.from({ length: width }, (_, index): Field => {
    const name = header.names[index] ?? '';
    return {
      index,
      name: name || `column ${index + 1}`,
      isNamed: name !== '',
      words: toWords(name),
      unit: header.units[index],
      ...profile(sample, index),
    };
  });
  const preambleRows = Math.min(header.rows[0] ?? first, MAX_PREAMBLE_ROWS);
  const preamble = Array.from({ length: preambleRows }, (_, index) => grid.row(index).map(String));
  return { grid, first, headerRows: header.rows, headerWidth: header.names.length, fields, sample, preamble };
}
