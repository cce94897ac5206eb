import { cellKind } from '../cells/kind.js';
import type { FileTable } from '../parts/choose-table.js';
import { countFilled, type Cell, type Grid } from '../parts/grid.js';
import type { ReadOptions } from '../parts/options.js';
import { NAMES } from '../cells/vocabulary.js';
import { isComment } from '../layout/body.js';
import { NAMES_AN_ID } from '../layout/identifiers.js';
import { toWords } from '../layout/layout.js';

/** Rows `header` to `end` of the grid, of which the first names the columns. */
interface Block {
  header: number;
  end: number;
}

const ROWS_COMPARED = 50;
const TIME_NAMES = [NAMES.time, NAMES.year, NAMES.month, NAMES.day, NAMES.hour, NAMES.minute, NAMES.period];

const hasKind = (cells: Cell[], ...kinds: string[]) => cells.some((cell) => kinds.includes(cellKind(cell)));
const namesTime = (cell: Cell) => TIME_NAMES.some((name) => name.test(toWords(String(cell))));

/** Runs of timed values under a row of names. Metadata has no times, and a title no such rows below it. */
function findBlocks(grid: Grid): Block[] {
  // Splitting each of a million rows would take a second; most are known by their digits alone.
  const isValues = (index: number) => grid.hasFigures?.(index) || hasKind(grid.row(index), 'number', 'stamp');
  const blocks: Block[] = [];
  for (let index = 0, wasValues = false; index < grid.length; index++) {
    const follows = wasValues;
    wasValues = isValues(index);
    if (!wasValues) continue;
    if (follows) {
      if (blocks.at(-1)?.end === index) blocks.at(-1)!.end++;
      continue;
    }
    const [header, cells] = index === 0 ? [[], []] : [grid.row(index - 1), grid.row(index)];
    const isHeader = countFilled(header) >= Math.max(2, countFilled(cells) - 1) && !isComment(header);
    const isTimed =
      hasKind(cells, 'stamp', 'clock') ||
      header.some((name, column) => namesTime(name) && /^\d+$/.test(String(cells[column])));
    const goesOn = () => index + 1 < grid.length && grid.row(index + 1).length === cells.length && isValues(index + 1);
    if (isHeader && isTimed && hasKind(cells, 'number') && goesOn()) blocks.push({ header: index - 1, end: index + 1 });
    else if (blocks.length > 0 && hasKind(cells, 'stamp', 'clock')) blocks.at(-1)!.end = index + 1;
  }
  return blocks;
}

/** Tells the next page of one table from another table under the same header, which has other values for the same rows. */
function pageTester(grid: Grid, { header, end }: Block) {
  const [names, first] = [grid.row(header), grid.row(header + 1)];
  const placesRow = (column: number) =>
    !['number', 'missing'].includes(cellKind(first[column] ?? '')) ||
    namesTime(names[column] ?? '') ||
    NAMES_AN_ID.test(toWords(String(names[column] ?? '')));
  const columns = [0, ...[...names.keys()].filter(placesRow)];
  const keyOf = (cells: Cell[]) => columns.map((column) => cells[column]).join('\n');
  const rowOfKey = new Map<string, number>();
  const remember = (block: Block) => {
    for (let index = block.header + 1; index < block.end; index++) rowOfKey.set(keyOf(grid.row(index)), index);
  };
  return (block: Block): boolean => {
    if (rowOfKey.size === 0) remember({ header, end });
    const count = Math.min(ROWS_COMPARED, block.end - block.header - 1);
    const rivals = Array.from({ length: count }, (_, offset) => grid.row(block.header + 1 + offset)).filter((cells) => {
      const earlier = rowOfKey.get(keyOf(cells));
      return earlier !== undefined && grid.row(earlier).join() !== cells.join();
    });
    remember(block);
    return 2 * rivals.length <= count;
  };
}

/** Runs of rows, each `from` one row `to` before another, as one grid. */
function joined(grid: Grid, runs: { from: number; to: number }[]): Grid {
  const rows = new Uint32Array(runs.reduce((count, { from, to }) => count + to - from, 0));
  let length = 0;
  for (const { from, to } of runs) for (let index = from; index < to; index++) rows[length++] = index;
  return {
    length,
    separator: grid.separator,
    row: (index, count) => grid.row(rows[index]!, count),
    rowNumber: (index) => grid.rowNumber(rows[index]!),
  };
}

/** The tables that stand one below another, each with the titles above it; and the titles at the top of the file. */
export function splitTables(grid: Grid, options: ReadOptions): { tables: FileTable[]; titles: Cell[][] } {
  const heading = ({ header }: Block) =>
    grid
      .row(header)
      .filter((cell) => cell !== '')
      .join();
  // This option says how rows for one time go together.
  const mergesRepeats = options.duplicates !== undefined && options.table === undefined;
  const merged: (Block & { isNextPage: (block: Block) => boolean; runs: { from: number; to: number }[] })[] = [];
  // The pages of two tables may take turns, as a day's delivered and received energy do.
  const latest = new Map<string, (typeof merged)[number]>();
  findBlocks(grid).forEach((block, place, blocks) => {
    const run = { from: blocks[place - 1]?.end ?? 0, to: place === blocks.length - 1 ? grid.length : block.end };
    const table = latest.get(heading(block));
    if (table && (mergesRepeats || table.isNextPage(block))) {
      table.runs.push(run);
      table.end = block.end;
      return;
    }
    merged.push({ ...block, isNextPage: pageTester(grid, block), runs: [run] });
    latest.set(heading(block), merged.at(-1)!);
  });
  const isChosenByHeader = options.headerRow !== undefined && options.table === undefined;
  const tables = merged
    .map(({ header, end, runs }) => ({
      label: `row ${grid.rowNumber(header)}`,
      lastRow: grid.rowNumber(end - 1),
      grid: () => joined(grid, runs),
    }))
    .filter(({ lastRow }) => !isChosenByHeader || lastRow > options.headerRow!);
  if (merged.length < 2 || tables.length === 0) return { tables: [{ label: '', grid: () => grid }], titles: [] };
  return { tables, titles: Array.from({ length: merged[0]!.header }, (_, index) => grid.row(index)) };
}
