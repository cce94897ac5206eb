import type { BoxProblem } from './box-problem.js';

/** An order of the rows that keeps A·Aᵀ cheap to factorise: narrow blocks along the diagonal, then a border. */
export interface Layout {
  position: Int32Array;
  /** Block b holds the positions from blockStart[b] up to blockStart[b + 1]; the border follows the last. */
  blockStart: number[];
  /** For each position, the first one of its block or of the border that the factors tie it to. */
  first: Int32Array;
  /** Roughly the multiplications in one factorisation. */
  work: number;
}

/** A block with more rows a period than this, and than the root of the periods, may be several assets behind a place. */
const CROWDED = 10;

/** Labels rows that are tied by columns once the border is taken away, each by one row of its block. */
function labelBlocks({ byColumn: { start, index } }: BoxProblem, tier: Uint8Array): Int32Array {
  const parent = new Int32Array(tier.length);
  for (let row = 0; row < parent.length; row++) parent[row] = row;
  const root = (row: number) => {
    while (parent[row] !== row) row = parent[row] = parent[parent[row]!]!;
    return row;
  };
  for (let column = 0; column < start.length - 1; column++) {
    let joined = -1;
    for (let k = start[column]!; k < start[column + 1]!; k++) {
      if (tier[index[k]!]) continue;
      if (joined < 0) joined = root(index[k]!);
      else parent[root(index[k]!)] = joined;
    }
  }
  for (let row = 0; row < parent.length; row++) parent[row] = root(row);
  return parent;
}

/** Stable, by keys from 0 to `most`. */
function sortedBy(rows: Int32Array, keys: Int32Array, most: number): Int32Array {
  const next = new Int32Array(most + 2);
  for (let row = 0; row < keys.length; row++) next[keys[row]! + 1]!++;
  for (let key = 0; key <= most; key++) next[key + 1]! += next[key]!;
  const sorted = new Int32Array(rows.length);
  for (let k = 0; k < rows.length; k++) sorted[next[keys[rows[k]!]!]!++] = rows[k]!;
  return sorted;
}

/** By block, then by period. Within a period, rows that reach into no other go first, where they fill nothing in. */
function orderRows(problem: BoxProblem, tier: Uint8Array, block: Int32Array): Int32Array {
  const { byColumn, rowPeriod, isCoupling } = problem;
  const { start, index } = byColumn;
  const rows = tier.length;
  const [order, turn, group] = [new Int32Array(rows), new Int32Array(rows), new Int32Array(rows)];
  for (let column = 0; column < start.length - 1; column++) {
    let before = -1;
    for (let k = start[column]!; k < start[column + 1]!; k++) {
      const row = index[k]!;
      if (tier[row]) continue;
      if (before >= 0 && rowPeriod[before] !== rowPeriod[row]) turn[before] = turn[row] = 1;
      before = row;
    }
  }
  let latest = 0;
  for (let row = 0; row < rows; row++) {
    order[row] = row;
    turn[row] = 3 * rowPeriod[row]! + (isCoupling[row] ? 2 : turn[row]!);
    latest = Math.max(latest, turn[row]!);
    group[row] = tier[row] === 2 ? 2 * rows : tier[row]! * rows + block[row]!;
  }
  return sortedBy(sortedBy(order, turn, latest), group, 2 * rows);
}

/** `tier` is 0 for a row of a block, 2 for one of the border, and 1 for the part of the border that `crowd` groups. */
function arrange(problem: BoxProblem, tier: Uint8Array, crowd?: Int32Array): Layout & { block: Int32Array } {
  const { start, index } = problem.byColumn;
  const rows = tier.length;
  const block = labelBlocks(problem, tier);
  crowd?.forEach((label, row) => tier[row] === 1 && (block[row] = label));
  const order = orderRows(problem, tier, block);
  const position = new Int32Array(rows);
  const blockStart: number[] = [];
  let inner = 0;
  for (let at = 0; at < rows; at++) {
    position[order[at]!] = at;
    if (tier[order[at]!]) continue;
    if (inner++ === 0 || block[order[at]!] !== block[order[at - 1]!]) blockStart.push(at);
  }
  blockStart.push(inner);

  const first = new Int32Array(rows);
  for (let at = 0; at < rows; at++) first[at] = at;
  /** By label: the first row of the border that the block is tied to. */
  const firstTie = new Int32Array(rows).fill(rows);
  // The second pass has the ties of whole blocks, through which rows of the border reach one another.
  for (let pass = 0; pass < 2; pass++) {
    for (let column = 0; column < start.length - 1; column++) {
      let [inBlock, inBorder] = [rows, rows];
      for (let k = start[column]!; k < start[column + 1]!; k++) {
        const at = position[index[k]!]!;
        if (at < inner) inBlock = Math.min(inBlock, at);
        else inBorder = Math.min(inBorder, at);
      }
      if (inBlock < rows) {
        const label = block[order[inBlock]!]!;
        inBorder = firstTie[label] = Math.min(firstTie[label]!, inBorder);
      }
      for (let k = start[column]!; pass > 0 && k < start[column + 1]!; k++) {
        const at = position[index[k]!]!;
        first[at] = Math.min(first[at]!, at < inner ? inBlock : inBorder);
      }
    }
  }

  const tiedRows = (rows - inner) / (crowd ? new Set(crowd.filter((_, row) => tier[row] === 1)).size + 1 : 1);
  let work = 0;
  const profile = new Float64Array(rows + 1);
  for (let at = 0; at < rows; at++) {
    const width = at - first[at]!;
    profile[at + 1] = profile[at]! + width;
    work += Math.min((width * width) / 2, profile[at]! - profile[first[at]!]!);
    if (at < inner && width > 0) work += (width + 1) * tiedRows;
  }
  return { position, blockStart, first, work, block };
}

/** Moves the long rows of crowded blocks, such as the balance of a large site, to a border of their own. */
function splitCrowds(problem: BoxProblem, tier: Uint8Array, block: Int32Array, periods: number): Layout | undefined {
  const [size, entries] = [new Int32Array(tier.length), new Int32Array(tier.length)];
  for (let row = 0; row < tier.length; row++) size[block[row]!]!++;
  const crowdedRows = periods * Math.max(CROWDED, Math.sqrt(periods));
  if (!size.some((rows) => rows > crowdedRows)) return undefined;
  for (const row of problem.byColumn.index) entries[row]!++;
  const isLong = (row: number, rows: number) => rows > crowdedRows && entries[row]! > rows / periods / 8 + CROWDED / 2;
  const split = tier.map((own, row) => own || Number(isLong(row, size[block[row]!]!)));
  return arrange(problem, split, block);
}

/**
 * With many assets, each is a block and the rows that couple them are the border, so work grows linearly with the
 * fleet. A small place is one block with its assets. With few assets and many periods, one block in order of time is
 * cheaper, and linear in the horizon.
 */
export function chooseLayout(problem: BoxProblem): Layout {
  const rows = problem.rhs.length;
  const periods = new Set(problem.rowPeriod).size;
  const tier = problem.isCoupling.map((isCoupling) => 2 * isCoupling);
  const cheaper = (a: Layout, b = a) => (b.work < a.work ? b : a);
  const byPlace = arrange(problem, tier);
  const byAsset = cheaper(byPlace, splitCrowds(problem, tier, byPlace.block, periods));
  if (byAsset.work < (rows * (rows / periods) ** 2) / 8) return byAsset;
  return cheaper(byAsset, arrange(problem, new Uint8Array(rows)));
}

/** Puts the rows of a problem in the layout's order, and sorts each column's entries by it. */
export function reorder(problem: BoxProblem, { position }: Layout): void {
  for (const values of [problem.rhs, problem.rowUnit, problem.rowPeriod, problem.isCoupling, problem.sourceRow]) {
    const before = values.slice();
    for (let row = 0; row < position.length; row++) values[position[row]!] = before[row]!;
  }
  const { start, index, value } = problem.byColumn;
  for (let column = 0; column < start.length - 1; column++) {
    for (let k = start[column]!; k < start[column + 1]!; k++) {
      const at = position[index[k]!]!;
      const entry = value[k]!;
      let to = k;
      for (; to > start[column]! && index[to - 1]! > at; to--) {
        index[to] = index[to - 1]!;
        value[to] = value[to - 1]!;
      }
      index[to] = at;
      value[to] = entry;
    }
  }
}
