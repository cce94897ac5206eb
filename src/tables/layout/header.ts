import { cellKind } from '../cells/kind.js';
import { foldName } from '../parts/find-column.js';
import { countFilled, type Cell, type Grid } from '../parts/grid.js';
import { parseUnit } from '../parts/units.js';
import { isComment } from './body.js';

export interface Header {
  /** Empty where a column has no name. */
  names: string[];
  /** From a row of units. */
  units: (string | undefined)[];
  /** The rows that the header takes up; those before them are the preamble. */
  rows: number[];
}

const MAX_HEADER_ROWS = 4;
const MAX_NAME_LENGTH = 500;

function nameOf(cell: Cell): string {
  // The apostrophe is how a spreadsheet export keeps a name such as =x from being a formula.
  return String(cell)
    .slice(0, MAX_NAME_LENGTH)
    .replace(/^'(?=[=+\-@＝＋－＠])/, '')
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

function namesEach(names: readonly string[], columns: number[]): boolean {
  return new Set(columns.map((column) => foldName(names[column] ?? '')).filter(Boolean)).size === columns.length;
}

/** Units stand below a row of names. Above one they count only if the row holds nothing else, unlike metadata. */
function findUnitsRow(rows: string[][], valueColumns: number[]): number {
  const isNames = (cells: string[]) =>
    valueColumns.every((column) => cells[column]) && !isUnitsRow(cells, valueColumns);
  return rows.findIndex((cells, place) => {
    if (!isUnitsRow(cells, valueColumns)) return false;
    const [nearer, further] = [rows.slice(0, place), rows.slice(place + 1)];
    if (!nearer.some((names) => namesEach(names, valueColumns))) return further.some(isNames);
    return (
      place === 1 && /^(units?)?$/i.test(cells[0]!) && valueColumns.every((column) => parseUnit(cells[column] ?? ''))
    );
  });
}

function chosenBlock(grid: Grid, first: number, headerRow: number): number[] {
  const above = Array.from({ length: first }, (_, index) => index);
  return above
    .filter((index) => grid.rowNumber(index) >= headerRow)
    .slice(0, MAX_HEADER_ROWS)
    .reverse();
}

/** Reads names from the nearest row, and from rows further up only while they are needed to tell columns apart. */
export function readHeader(grid: Grid, first: number, sample: Cell[][], headerRow?: number): Header {
  if (headerRow === 0) return { names: [], units: [], rows: [] };
  const valueColumns = [...Array(Math.max(...sample.map((cells) => cells.length))).keys()].filter((column) =>
    sample.some((cells) => cellKind(cells[column] ?? '') === 'number'),
  );
  const block = headerRow ? chosenBlock(grid, first, headerRow) : headerBlock(grid, first, sample[0]!.length);
  const texts = block.map((index) => grid.row(index).map(nameOf));
  const unitsPlace = findUnitsRow(texts, valueColumns);
  const units = texts[unitsPlace] ?? [];
  const rows = unitsPlace === -1 ? [] : [block[unitsPlace]!];
  let names: string[] | undefined;
  for (const [place, cells] of texts.entries()) {
    if (place === unitsPlace) continue;
    const below = names ?? [];
    const hasTimeName = below[0] || below.some((name, column) => name && !valueColumns.includes(column));
    if (names && !headerRow && namesEach(below, valueColumns) && (hasTimeName || cells[0] === '')) break;
    const above = spreadRight(cells, Math.max(cells.length, below.length));
    names = above.map((name, column) => (below[column] ? `${name} ${below[column]}`.trim() : (cells[column] ?? '')));
    rows.push(block[place]!);
  }
  // Under a time column, the row of units names the zone.
  const withZone = (name: string, column: number) =>
    /\b(utc|gmt|ces?t)\b/i.test(units[column] ?? '') ? `${name} ${units[column]}` : name;
  return {
    names: (names ?? []).map((name, column) =>
      withZone(column === 0 ? name.replace(/^#+\s*(?=\p{L})/u, '') : name, column),
    ),
    units: units.map(parseUnit),
    rows: rows.sort((a, b) => a - b),
  };
}
