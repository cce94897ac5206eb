import { createContext, Script } from 'node:vm';
import type { Highs, Model } from 'highs';
import type { Bounds, Expression, Programme } from '../../parts/programme.js';
import type { ShouldStop, Solution } from './solution.js';
import { unitsOf, type Units } from './units.js';

export const FEASIBILITY = 1e-9;
/** Past the time limit, after which HiGHS is ended by force. */
const GRACE_SECONDS = 1;

let runtime: Promise<Highs> | undefined;

// Only a script's timeout can end WebAssembly that holds the thread.
const CALL = new Script('work()');
let callContext: object | undefined;

/** Undefined when the time ran out, or HiGHS failed. */
function within<Result>(seconds: number, work: () => Result): Result | undefined {
  try {
    if (seconds === Infinity) return work();
    const context = Object.assign((callContext ??= createContext()), { work });
    return CALL.runInContext(context, { timeout: Math.ceil(1000 * seconds) }) as Result;
  } catch (error) {
    const { code, name } = error as { code?: string; name?: string };
    if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' || name === 'HighsError' || name === 'RuntimeError') return undefined;
    throw error;
  }
}

/** A programme in HiGHS, which sees it in `units`; only `native` shows that. Squares are plain columns there. */
export class HighsModel {
  readonly native: Model;
  readonly constants: Highs['constants'];
  readonly units: Units;
  private wasEnded = false;

  constructor(
    highs: Highs,
    private readonly programme: Programme,
    private readonly shouldStop: ShouldStop,
  ) {
    this.native = highs.createModel();
    this.constants = highs.constants;
    this.units = unitsOf(programme);
  }

  load({ lower, upper }: Bounds): void {
    const { programme, units } = this;
    const { rowStart, rowColumns } = programme;
    const size = { numCols: programme.columnCount, numRows: programme.rowCount };
    const values = programme.rowCoefficients.map((coefficient, k) => coefficient * units.column[rowColumns[k]!]!);
    units.row.forEach((unit, row) => {
      for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) values[k]! /= unit;
    });
    this.native.options.set({ output_flag: false });
    this.native.passModel({
      ...size,
      offset: programme.constantCost / units.cost,
      colCost: programme.cost.map((cost, j) => (cost * units.column[j]!) / units.cost),
      colLower: lower.map((lowest, j) => Math.min(lowest, upper[j]!) / units.column[j]!),
      colUpper: upper.map((highest, j) => highest / units.column[j]!),
      rowLower: programme.rowLower.map((lowest, row) => lowest / units.row[row]!),
      rowUpper: programme.rowUpper.map((highest, row) => highest / units.row[row]!),
      matrix: { ...size, format: 'csr', starts: rowStart, indices: rowColumns, values },
    });
  }

  setBounds(column: number, lower: number, upper: number): void {
    const unit = this.units.column[column]!;
    this.native.changeColBounds(column, lower / unit, upper / unit);
  }

  /** Keeps each expression from being negative. It is counted in the unit of its first column. */
  addCuts(cuts: Expression[]): void {
    if (cuts.length === 0) return;
    const { column } = this.units;
    const starts = new Int32Array(cuts.length + 1);
    cuts.forEach((cut, index) => (starts[index + 1] = starts[index]! + cut.columns.length));
    const scaled = ({ columns, coefficients }: Expression) =>
      columns.map((j, k) => (coefficients[k]! * column[j]!) / column[columns[0]!]!);
    this.native.addRows({
      lower: new Float64Array(cuts.map((cut) => -cut.constant / column[cut.columns[0]!]!)),
      upper: new Float64Array(cuts.length).fill(Infinity),
      matrix: {
        format: 'csr',
        numRows: cuts.length,
        numCols: this.programme.columnCount,
        starts,
        indices: new Int32Array(cuts.flatMap((cut) => cut.columns)),
        values: new Float64Array(cuts.flatMap(scaled)),
      },
    });
  }

  /** After `unknown` the model may be gone, and must not be used again. */
  run(callbacks: Parameters<Model['run']>[0]): 'solved' | 'infeasible' | 'unknown' {
    const seconds = Math.max(0, this.shouldStop.secondsLeft?.() ?? Infinity) + GRACE_SECONDS;
    const status = within(seconds, () => this.native.run(callbacks))?.modelStatus;
    if (status === undefined) {
      // Its memory is in an unknown state, so the next solve loads it anew. Asking puts the stop on record.
      this.wasEnded = true;
      runtime = undefined;
      this.shouldStop();
    }
    const { optimal, infeasible, unboundedOrInfeasible } = this.constants.modelStatus;
    // Every column is bounded, so the programme cannot be unbounded.
    if (status === infeasible || status === unboundedOrInfeasible) return 'infeasible';
    return status === optimal ? 'solved' : 'unknown';
  }

  runSimplex(): 'solved' | 'infeasible' | 'unknown' {
    const { powerMw, toleranceMw } = this.units;
    this.native.options.set({ primal_feasibility_tolerance: powerMw > toleranceMw ? FEASIBILITY / 10 : FEASIBILITY });
    let polls = 0;
    return this.run({
      [this.constants.callbackType.simplexInterrupt]: (event: { interrupt(): void }) => {
        if (++polls % 50 === 0 && this.shouldStop()) event.interrupt();
        return undefined;
      },
    });
  }

  solution(): Solution {
    const { units } = this;
    const { colValue, rowDual } = this.native.getSolution();
    return {
      values: colValue.map((value, j) => value * units.column[j]!),
      rowDuals: units.row.map((unit, row) => (rowDual[row]! * units.cost) / unit),
      cost: Number(this.native.info.get('objective_function_value')) * units.cost,
    };
  }

  dispose(): void {
    if (!this.wasEnded) this.native.dispose();
  }
}

/** Compiling the WebAssembly takes longer than many a solve, so it waits for the first that needs it. */
export async function withHighs<Result>(
  programme: Programme,
  bounds: Bounds,
  shouldStop: ShouldStop,
  use: (model: HighsModel) => Result,
): Promise<Result> {
  // The package's types describe its CommonJS build, where the loader lies one `default` deeper than in this one.
  runtime ??= import('highs').then((module) => (module.default as unknown as () => Promise<Highs>)());
  const model = new HighsModel(await runtime, programme, shouldStop);
  try {
    model.load(bounds);
    return use(model);
  } finally {
    model.dispose();
  }
}
