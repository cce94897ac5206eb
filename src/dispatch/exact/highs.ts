import type { Highs, Model } from 'highs';
import { term, type Bounds, type Expression, type Programme, type Square } from '../parts/programme.js';

let runtime: Promise<Highs> | undefined;

/** Compiling the WebAssembly takes longer than many a solve, so it waits for the first that needs it. */
export function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build, where the loader lies one `default` deeper than in this one.
  return (runtime ??= import('highs').then((module) => (module.default as unknown as () => Promise<Highs>)()));
}

/** Hands the programme's columns and rows to HiGHS for the duration of `use`. Squares are plain columns there. */
export function withHighsModel<Result>(
  highs: Highs,
  programme: Programme,
  bounds: Bounds,
  use: (model: Model) => Result,
): Result {
  const size = { numCols: programme.columnCount, numRows: programme.rowCount };
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false });
    model.passModel({
      ...size,
      offset: programme.constantCost,
      colCost: programme.cost,
      colLower: bounds.lower.map((lower, column) => Math.min(lower, bounds.upper[column]!)),
      colUpper: bounds.upper,
      rowLower: programme.rowLower,
      rowUpper: programme.rowUpper,
      matrix: {
        ...size,
        format: 'csr',
        starts: programme.rowStart,
        indices: programme.rowColumns,
        values: programme.rowCoefficients,
      },
    });
    return use(model);
  } finally {
    model.dispose();
  }
}

/**
 * The tangent to a square at a point, as an expression that is never negative. With a binary it is the perspective
 * cut (Frangioni and Gentile), which also holds, and is tighter, while the unit is off or only partly on.
 */
export function tangent({ column, of, on }: Square, point: number): Expression {
  const excess = term(column).add(of, -2 * point);
  if (on === undefined) excess.constant = point * point;
  else excess.add(on, point * point);
  return excess;
}

export function addCuts(model: Model, numCols: number, cuts: Expression[]): void {
  if (cuts.length === 0) return;
  const starts = new Int32Array(cuts.length + 1);
  cuts.forEach((cut, index) => (starts[index + 1] = starts[index]! + cut.columns.length));
  model.addRows({
    lower: new Float64Array(cuts.map((cut) => -cut.constant)),
    upper: new Float64Array(cuts.length).fill(Infinity),
    matrix: {
      format: 'csr',
      numRows: cuts.length,
      numCols,
      starts,
      indices: new Int32Array(cuts.flatMap((cut) => cut.columns)),
      values: new Float64Array(cuts.flatMap((cut) => cut.coefficients)),
    },
  });
}

/** Tangents spread over a square's range. */
export function spreadTangents(square: Square, { lower, upper }: Bounds, count: number): Expression[] {
  const [from, to] = [lower[square.of]!, upper[square.of]!];
  return Array.from({ length: count }, (_, k) => tangent(square, from + ((to - from) * (k + 0.5)) / count));
}
