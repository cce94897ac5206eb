import type { BoxProblem } from './box-problem.js';

/** An order of the rows that keeps A·Aᵀ cheap to factorise: narrow blocks along the diagonal, then a dense border. */
export interface Layout {
  position: Int32Array;
  /** Block b holds the positions from blockStart[b] up to blockStart[b + 1]; the border follows the last. */
  blockStart: number[];
  /** For each position, the first one of its block or of the border that it shares a column with. */
  first: Int32Array;
  /** Roughly the multiplications in one factorisation. */
  work: number;
}

/** Labels rows that are tied by columns once the border is taken away. Border rows get the highest label. */
function labelBlocks({ byColumn, rhs }: BoxProblem, isBorder: Uint8Array): Int32Array {
  const parent = new Int32Array(rhs.length).map((_, row) => row);
  const root = (row: number) => {
    while (parent[row] !== row) row = parent[row] = parent[parent[row]!]!;
    return row;
  };
  for (let column = 0; column < byColumn.start.length - 1; column++) {
    let joined = -1;
    for (let k = byColumn.start[column]!; k < byColumn.start[column + 1]!; k++) {
      const row = byColumn.index[k]!;
      if (isBorder[row]) continue;
      if (joined < 0) joined = root(row);
      else parent[root(row)] = joined;
    }
  }
  return parent.map((_, row) => (isBorder[row] ? rhs.length : root(row)));
}

function arrange(problem: BoxProblem, isBorder: Uint8Array): Layout {
  const { byColumn, rowPeriod, isCoupling } = problem;
  const rows = rowPeriod.length;
  const block = labelBlocks(problem, isBorder);
  const order = [...rowPeriod.keys()].sort(
    (a, b) => block[a]! - block[b]! || rowPeriod[a]! - rowPeriod[b]! || isCoupling[a]! - isCoupling[b]!,
  );
  const border = isBorder.reduce((sum, flag) => sum + flag, 0);
  const inner = rows - border;
  const position = new Int32Array(rows);
  const blockStart: number[] = [];
  order.forEach((row, at) => {
    position[row] = at;
    if (at < inner && (at === 0 || block[row] !== block[order[at - 1]!])) blockStart.push(at);
  });
  blockStart.push(inner);

  const first = position.map((_, at) => Math.min(at, inner));
  for (let column = 0; column < byColumn.start.length - 1; column++) {
    const from = byColumn.start[column]!;
    const to = byColumn.start[column + 1]!;
    let earliest = inner;
    for (let k = from; k < to; k++) earliest = Math.min(earliest, position[byColumn.index[k]!]!);
    for (let k = from; k < to; k++) {
      const at = position[byColumn.index[k]!]!;
      if (at < inner) first[at] = Math.min(first[at]!, earliest);
    }
  }

  let work = border ** 3 / 6;
  const profile = new Float64Array(inner + 1);
  for (let at = 0; at < inner; at++) profile[at + 1] = profile[at]! + at - first[at]!;
  for (let at = 0; at < inner; at++) {
    const width = at - first[at]!;
    work += Math.min((width * width) / 2, profile[at]! - profile[first[at]!]!) + (width > 0 ? (width + 1) * border : 0);
  }
  return { position, blockStart, first, work };
}

/**
 * With many assets, each is a block and the rows that couple them are the border, so work grows linearly with the
 * fleet. With few assets and many periods, one block in order of time is cheaper, and linear in the horizon.
 */
export function chooseLayout(problem: BoxProblem): Layout {
  const byAsset = arrange(problem, problem.isCoupling);
  const rows = problem.rhs.length;
  const rowsPerPeriod = rows / new Set(problem.rowPeriod).size;
  if (byAsset.work < (rows * rowsPerPeriod ** 2) / 8) return byAsset;
  const byTime = arrange(problem, new Uint8Array(rows));
  return byTime.work < byAsset.work ? byTime : byAsset;
}
