import { Dimension, type Programme } from '../../parts/programme.js';

/** Sizes that solvers are at home with; any other is brought to the middle. */
const AT_HOME = { power: [1 / 8, 64], cost: [4, 4096], other: [1 / 4, 16_384] } as const;
/** Limits must hold to 1e-6 MW however large the plant, so tolerances on power grow no further than this. */
const MAX_TOLERANCE_UNIT_MW = 4;
const SAMPLES = 200;

/**
 * Solvers' tolerances are absolute: kilowatts vanish in them, and gigawatts can never meet them. In these units, all
 * powers of two so that converting loses nothing, any programme looks like one of a few megawatts.
 */
export interface Units {
  powerMw: number;
  /** What a tolerance on power is multiplied by. */
  toleranceMw: number;
  cost: number;
  /** Of one unit of a column. */
  typicalCost: number;
  column: Float64Array;
  row: Float64Array;
  /** What a tolerance on each row is multiplied by. */
  rowTolerance: Float64Array;
}

function unitFor(size: number, [least, most]: readonly [number, number]): number {
  if (size === 0 || (size >= least && size <= most)) return 1;
  return 2 ** Math.round(Math.log2(size / Math.sqrt(least * most)));
}

/** Of a sample of the sizes, leaving out those that are zero or infinite; 0 without any. */
function quantile(count: number, sizeAt: (index: number) => number, level: number): number {
  const usable = new Float64Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) {
    const size = sizeAt(index);
    if (size > 0 && size < Infinity) usable[found++] = size;
  }
  const stride = Math.ceil(found / SAMPLES);
  const sample = new Float64Array(Math.ceil(found / stride) || 0).map((_, index) => usable[index * stride]!).sort();
  return sample[Math.floor(level * (sample.length - 1))] ?? 0;
}

function measure(programme: Programme): Units {
  const { lower, upper, cost, rowStart, rowColumns, rowUpper, couplingRows, columnCount } = programme;
  const dimension = new Uint8Array(programme.dimension);
  for (const { on, start, stop } of programme.states) {
    for (const j of [...on, ...start, ...stop]) dimension[j] = Dimension.share;
  }
  const sizeOf = (j: number) => Math.max(upper[j]!, -lower[j]!);
  const powerOrDemandMw = (index: number) =>
    index < columnCount
      ? Number(dimension[index] === Dimension.power) * sizeOf(index)
      : Math.abs(rowUpper[couplingRows[index - columnCount]!]!);
  // A low quantile, because a limit that stands for "none" says nothing of the plant's size.
  const powerMw = unitFor(quantile(columnCount + couplingRows.length, powerOrDemandMw, 0.25), AT_HOME.power);
  const toleranceMw = Math.min(powerMw, MAX_TOLERANCE_UNIT_MW);
  const column = new Float64Array(columnCount).fill(powerMw);
  for (let j = 0; j < columnCount; j++)
    if (dimension[j] !== Dimension.power) column[j] = unitFor(sizeOf(j), AT_HOME.other);
  for (const j of programme.integers) column[j] = 1;

  const row = new Float64Array(programme.rowCount).fill(1);
  const rowTolerance = row.slice();
  for (let i = 0; i < row.length; i++) {
    let leading: number = Dimension.share;
    for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++) {
      const j = rowColumns[k]!;
      if (dimension[j]! <= leading) continue;
      leading = dimension[j]!;
      row[i] = column[j]!;
    }
    rowTolerance[i] = leading === Dimension.power ? toleranceMw : row[i]!;
  }
  const typicalCost = quantile(columnCount, (j) => (sizeOf(j) > 0 ? Math.abs(cost[j]!) * column[j]! : 0), 0.75);
  return { powerMw, toleranceMw, cost: unitFor(typicalCost, AT_HOME.cost), typicalCost, column, row, rowTolerance };
}

const measured = new WeakMap<Programme, Units>();

/** The programme must not change afterwards. */
export function unitsOf(programme: Programme): Units {
  if (!measured.has(programme)) measured.set(programme, measure(programme));
  return measured.get(programme)!;
}

/** In currency: a gap that counts as closed whatever the cost. */
export const negligibleCost = (programme: Programme) => 1e-6 * unitsOf(programme).cost;
