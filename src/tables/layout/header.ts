import { cellKind } from '../cells/kind.js';
import { foldName } from '../find-column.js';
import { countFilled, type Cell, type Grid } from '../grid.js';
import { parseUnit } from '../units.js';
import { countNumbers, isComment } from './body.js';

export interface Header {
  /** Empty where a column has no name. */
  names: string[];
  /** From a row of units. */
  units: (string | undefined)[];
  /** The rows that the header takes up; those before them are the preamble. */
  rows: number[];
}

const MAX_HEADER_ROWS = 4;

function nameOf(cell: Cell): string {
  // The apostrophe is how a spreadsheet export keeps a name such as =x from being a formula.
  return String(cell)
    .replace(/^'(?='*[=+\-@])/, '')
    .replace(/\s*[\r\n]\s*/g, ' ')
    .normalize('NFC');
}

function isUnitsRow(cells: readonly Cell[], valueColumns: number[]): boolean {
  const texts = valueColumns
    .map((column) => String(cells[column] ?? ''))
    .filter((text) => cellKind(text) !== 'missing');
  const units = texts.filter((text) => parseUnit(text) ?? /^(\[.*\]|\(.*\)|units?)$/i.test(text));
  return units.length > 0 && units.length >= texts.length / 2;
}

/** A merged cell above several columns is stored in the first of them. */
function spreadRight(cells: string[], width: number): string[] {
  let last = '';
  return Array.from({ length: width }, (_, column) => (last = cells[column] || last));
}

/** The rows directly above the data that can be part of a header, nearest first. */
function headerBlock(grid: Grid, first: number, width: number): number[] {
  const block: number[] = [];
  for (let index = first - 1; index >= 0 && block.length < MAX_HEADER_ROWS; index--) {
    const cells = grid.row(index);
    const isRule = cells.every((cell) => /^[-=_:+ ]*$/.test(String(cell)));
    const isTitle = (countFilled(cells) === 1 && cells[0] !== '') || (isComment(cells) && cells.length !== width);
    if (isRule || (isTitle && block.length === 0 && first - index < MAX_HEADER_ROWS)) continue;
    if (isTitle || (block.length > 0 && grid.rowNumber(index) + 1 < grid.rowNumber(index + 1))) break;
    block.push(index);
  }
  return block;
}

/** Reads names from the nearest row, and from rows further up only while they are needed to tell columns apart. */
export function readHeader(grid: Grid, first: number, sample: Cell[][], headerRow?: number): Header {
  const width = sample[0]!.length;
  const valueColumns = [...Array(Math.max(...sample.map((cells) => cells.length))).keys()].filter((column) =>
    sample.some((cells) => cellKind(cells[column] ?? '') === 'number'),
  );
  let block = headerRow === 0 ? [] : headerBlock(grid, first, width);
  if (headerRow)
    block = [...Array(first).keys()]
      .filter((index) => grid.rowNumber(index) >= headerRow)
      .slice(0, MAX_HEADER_ROWS)
      .reverse();
  const texts = new Map(block.map((index) => [index, grid.row(index).map(nameOf)]));
  const namesAll = (index: number) =>
    valueColumns.every((column) => texts.get(index)![column]) &&
    (headerRow || countNumbers(texts.get(index)!) < valueColumns.length);
  const unitsRow = block.find(
    (index) =>
      isUnitsRow(texts.get(index)!, valueColumns) &&
      block.some((other) => other !== index && namesAll(other) && !isUnitsRow(texts.get(other)!, valueColumns)),
  );

  const header: Header = { names: [], units: [], rows: [] };
  const isComplete = () =>
    new Set(valueColumns.map((column) => foldName(header.names[column] ?? '')).filter(Boolean)).size ===
    valueColumns.length;
  for (const index of block.filter((row) => row !== unitsRow)) {
    const cells = texts.get(index)!;
    const hasTimeName = header.names.some((name, column) => name && !valueColumns.includes(column)) || header.names[0];
    if (header.rows.length > 0 && !headerRow && isComplete() && (hasTimeName || cells[0] === '')) break;
    const below = header.names;
    const above = header.rows.length === 0 ? cells : spreadRight(cells, Math.max(cells.length, below.length));
    header.names = above.map((name, column) =>
      below[column] ? `${name} ${below[column]}`.trim() : (cells[column] ?? ''),
    );
    header.rows.unshift(index);
  }
  if (header.names[0]) header.names[0] = header.names[0].replace(/^#+\s*(?=\p{L})/u, '');
  if (unitsRow !== undefined) {
    const cells = texts.get(unitsRow)!;
    header.units = cells.map(parseUnit);
    // Under a time column, such a row names the zone.
    header.names = header.names.map((name, column) =>
      /\b(utc|gmt|ces?t)\b/i.test(cells[column] ?? '') ? `${name} ${cells[column]}` : name,
    );
    header.rows = [...header.rows, unitsRow].sort((a, b) => a - b);
  }
  return header;
}
