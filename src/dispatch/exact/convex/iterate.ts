import { clamp } from '../../../core/numbers.js';
import type { BoxProblem } from './box-problem.js';
import type { Layout } from './layout.js';
import { NormalEquations } from './normal-equations.js';

const STEP_BACK = 0.9995;
// Bounds Θ, relative to a column's range and the typical cost, so that the normal equations stay solvable near the end.
const REGULARISATION = 1e-9;
// Holds back the duals of rows that leave no room between them, which would otherwise drift without limit.
const RIDGE = 1e-11;
// Starting this far inside, in typical costs, saves a large fleet a fifth of its steps.
const START_DEPTH = 100;
// Close to the optimum the equations are ill-conditioned, and their solution needs a round of refinement.
const REFINE_BELOW = 1e-4;

// Among thousands of blocks some column always cuts a step short. A bold step goes further, and stops only those.
const BOLD = { times: 1.5, plus: 0.2, most: 0.9, keptShare: 0.1 };

export interface Progress {
  /** The largest error in any row, in the row's own unit. */
  rowError: number;
  /** The distance between the cost and the bound that the duals prove, as a share of the cost's parts. */
  gap: number;
  /** Positive when the duals prove that the rows cannot all hold: some row must be off by at least this. */
  provenError: number;
}

/** A point of Mehrotra's predictor-corrector method. `x` and `room` are the distances to a column's two bounds. */
export class Iterate {
  readonly x: Float64Array;
  readonly y: Float64Array;
  private readonly room: Float64Array;
  private readonly lowerDual: Float64Array;
  private readonly upperDual: Float64Array;
  private readonly equations: NormalEquations;
  private readonly typicalCost: number;

  private readonly reducedCost: Float64Array;
  private readonly residual: Float64Array;
  private readonly theta: Float64Array;
  private readonly dx: Float64Array;
  private readonly dy: Float64Array;
  private readonly dLower: Float64Array;
  private readonly dUpper: Float64Array;
  private readonly correction: Float64Array;

  constructor(
    private readonly problem: BoxProblem,
    layout: Layout,
  ) {
    const { width, linear, quadratic, rhs } = problem;
    const columns = () => new Float64Array(width.length);
    const rows = () => new Float64Array(rhs.length);
    [this.reducedCost, this.theta] = [columns(), columns()];
    [this.dx, this.dLower, this.dUpper] = [columns(), columns(), columns()];
    [this.y, this.dy, this.residual, this.correction] = [rows(), rows(), rows(), rows()];
    const [x, lowerDual, upperDual] = ([this.x, this.lowerDual, this.upperDual] = [columns(), columns(), columns()]);
    let size = 0;
    for (let j = 0; j < width.length; j++) {
      x[j] = width[j]! / 2;
      size += Math.abs(linear[j]! + quadratic[j]! * x[j]!) * width[j]!;
    }
    this.room = x.slice();
    const typical = (this.typicalCost = size / width.length || 1);
    const ridge = rows().fill(Infinity);
    const { start, index, value } = problem.byColumn;
    for (let j = 0; j < width.length; j++) {
      const gradient = linear[j]! + quadratic[j]! * x[j]!;
      lowerDual[j] = Math.max(0, gradient) + (START_DEPTH * typical) / width[j]!;
      upperDual[j] = Math.max(0, -gradient) + (START_DEPTH * typical) / width[j]!;
      for (let k = start[j]!; k < start[j + 1]!; k++) {
        ridge[index[k]!] = Math.min(ridge[index[k]!]!, (RIDGE * (value[k]! * width[j]!) ** 2) / typical);
      }
    }
    this.equations = new NormalEquations(problem.byColumn, layout, ridge);
  }

  /** Must precede each step. */
  measure(): Progress {
    const { x, y, room, residual, reducedCost } = this;
    const { linear, quadratic, width, rhs, rowUnit } = this.problem;
    const { start, index, value } = this.problem.byColumn;
    residual.set(rhs);
    let gap = 0;
    let size = 0;
    let certificate = 0;
    let dualSize = 1e-300;
    let rowError = 0;
    for (let j = 0; j < x.length; j++) {
      let paid = 0;
      for (let k = start[j]!; k < start[j + 1]!; k++) {
        residual[index[k]!]! -= value[k]! * x[j]!;
        paid += value[k]! * y[index[k]!]!;
      }
      const gradient = linear[j]! + quadratic[j]! * x[j]!;
      const reduced = (reducedCost[j] = gradient - paid);
      gap += reduced > 0 ? reduced * x[j]! : -reduced * room[j]!;
      size += Math.abs(gradient) * x[j]!;
      if (paid > 0) certificate -= paid * width[j]!;
    }
    for (let i = 0; i < y.length; i++) {
      rowError = Math.max(rowError, Math.abs(residual[i]!) / rowUnit[i]!);
      certificate += y[i]! * rhs[i]!;
      dualSize += Math.abs(y[i]!) * rowUnit[i]!;
    }
    return { rowError, gap: gap / (size + 1e-6 * this.typicalCost), provenError: certificate / dualSize };
  }

  /** False when it was stopped. */
  step(shouldStop: () => boolean, isBold: boolean): boolean {
    const { x, y, room, lowerDual, upperDual, dx, dy, dLower, dUpper } = this;
    const current = this.beginPrediction();
    if (!this.equations.factorise(this.theta, shouldStop)) return false;
    this.equations.solve(this.correction);
    const predicted = current + this.endPrediction();
    this.beginCorrection(current * (Math.max(0, predicted) / current) ** 3);
    dy.fill(0);
    this.solveRows();
    if (current < REFINE_BELOW * this.typicalCost) {
      this.moveColumns();
      this.solveRows();
    }
    const bolder = (step: number): [step: number, keptShare: number] =>
      isBold && step < BOLD.most ? [Math.min(BOLD.most, BOLD.times * step + BOLD.plus), BOLD.keptShare] : [step, 0];
    const safe = this.endCorrection();
    const [[primal, primalKept], [dual, dualKept]] = [bolder(safe[0]), bolder(safe[1])];
    for (let j = 0; j < x.length; j++) {
      const move = clamp(primal * dx[j]!, (primalKept - 1) * x[j]!, (1 - primalKept) * room[j]!);
      x[j]! += move;
      room[j]! -= move;
      lowerDual[j] = Math.max(dualKept * lowerDual[j]!, lowerDual[j]! + dual * dLower[j]!);
      upperDual[j] = Math.max(dualKept * upperDual[j]!, upperDual[j]! + dual * dUpper[j]!);
    }
    for (let i = 0; i < y.length; i++) y[i]! += dual * dy[i]!;
    return true;
  }

  /**
   * The last point, with the columns that were heading for a bound put exactly on it and the others moved to keep the
   * rows. Undefined when that does not work out. Ends the iteration.
   */
  purified(tolerance: Pick<Progress, 'rowError' | 'gap'>): Float64Array | undefined {
    const { x, room, theta, dx, lowerDual, upperDual } = this;
    const { width } = this.problem;
    for (let j = 0; j < x.length; j++) {
      const scale = (width[j]! * width[j]!) / this.typicalCost;
      const atLower = x[j]! < lowerDual[j]! * scale;
      const atUpper = room[j]! < upperDual[j]! * scale;
      theta[j] = atLower || atUpper ? 0 : Math.min(x[j]!, room[j]!);
      if (atLower || atUpper) x[j] = x[j]! < room[j]! ? 0 : width[j]!;
    }
    this.measure();
    this.equations.factorise(theta, () => false);
    dx.fill(0);
    this.correction.set(this.residual);
    this.solveRows();
    this.moveColumns();
    for (let j = 0; j < x.length; j++) x[j] = Math.min(width[j]!, Math.max(0, x[j]! + dx[j]!));
    const { rowError, gap } = this.measure();
    return rowError <= tolerance.rowError && gap <= 100 * tolerance.gap ? x : undefined;
  }

  // A fleet's time goes into passes over its columns, so each of the following does all that one pass can.

  private solveRows(): void {
    const { dy, correction } = this;
    this.equations.solve(correction);
    for (let i = 0; i < dy.length; i++) dy[i]! += correction[i]!;
  }

  /** Adds Θ·Aᵀ·correction to dx, and leaves in `correction` what A·dx still lacks of the residual. */
  private moveColumns(): void {
    const { dx, theta, correction } = this;
    const { start, index, value } = this.problem.byColumn;
    const lacking = this.residual.slice();
    for (let j = 0; j < dx.length; j++) {
      let paid = 0;
      for (let k = start[j]!; k < start[j + 1]!; k++) paid += value[k]! * correction[index[k]!]!;
      const move = (dx[j]! += theta[j]! * paid);
      for (let k = start[j]!; k < start[j + 1]!; k++) lacking[index[k]!]! -= value[k]! * move;
    }
    correction.set(lacking);
  }

  /** Sets Θ and the right-hand side of Newton's direction towards products of 0. Returns the mean product. */
  private beginPrediction(): number {
    const { x, room, lowerDual, upperDual, reducedCost, theta, dx, correction } = this;
    const { quadratic, width } = this.problem;
    const { start, index, value } = this.problem.byColumn;
    const floor = REGULARISATION * this.typicalCost;
    let sum = 0;
    correction.set(this.residual);
    for (let j = 0; j < x.length; j++) {
      const barrier = lowerDual[j]! / x[j]! + upperDual[j]! / room[j]!;
      const weight = (theta[j] = 1 / (quadratic[j]! + barrier + floor / (width[j]! * width[j]!)));
      const move = (dx[j] = -weight * reducedCost[j]!);
      for (let k = start[j]!; k < start[j + 1]!; k++) correction[index[k]!]! -= value[k]! * move;
      sum += x[j]! * lowerDual[j]! + room[j]! * upperDual[j]!;
    }
    return sum / (2 * x.length);
  }

  /** Completes that direction. Returns by how much the longest steps along it would change the mean product. */
  private endPrediction(): number {
    const { x, room, lowerDual, upperDual, theta, dx, dLower, dUpper, correction } = this;
    const { start, index, value } = this.problem.byColumn;
    let lowest = 0;
    let highest = -1;
    let byPrimal = 0;
    let byDual = 0;
    let byBoth = 0;
    for (let j = 0; j < x.length; j++) {
      let paid = 0;
      for (let k = start[j]!; k < start[j + 1]!; k++) paid += value[k]! * correction[index[k]!]!;
      const move = (dx[j]! += theta[j]! * paid);
      const fromLower = move / x[j]!;
      const fromUpper = -move / room[j]!;
      const lower = (dLower[j] = -lowerDual[j]! * (1 + fromLower));
      const upper = (dUpper[j] = -upperDual[j]! * (1 + fromUpper));
      if (fromLower < lowest) lowest = fromLower;
      if (fromUpper < lowest) lowest = fromUpper;
      if (fromLower > highest) highest = fromLower;
      if (fromUpper > highest) highest = fromUpper;
      byPrimal += move * (lowerDual[j]! - upperDual[j]!);
      byDual += x[j]! * lower + room[j]! * upper;
      byBoth += move * (lower - upper);
    }
    const primal = STEP_BACK / Math.max(STEP_BACK, -lowest);
    const dual = STEP_BACK / Math.max(STEP_BACK, 1 + highest);
    return (primal * byPrimal + dual * byDual + primal * dual * byBoth) / (2 * x.length);
  }

  /** Sets the right-hand side of the direction towards products of `target`, corrected by the predicted one. */
  private beginCorrection(target: number): void {
    const { x, room, reducedCost, theta, dx, dLower, dUpper, correction } = this;
    const { start, index, value } = this.problem.byColumn;
    correction.set(this.residual);
    for (let j = 0; j < x.length; j++) {
      const lower = (dLower[j] = (target - dx[j]! * dLower[j]!) / x[j]!);
      const upper = (dUpper[j] = (target + dx[j]! * dUpper[j]!) / room[j]!);
      const move = (dx[j] = theta[j]! * (lower - upper - reducedCost[j]!));
      for (let k = start[j]!; k < start[j + 1]!; k++) correction[index[k]!]! -= value[k]! * move;
    }
  }

  /** Completes that direction, and returns the primal and dual steps. */
  private endCorrection(): [number, number] {
    const { x, room, lowerDual, upperDual, theta, dx, dLower, dUpper, correction } = this;
    const { start, index, value } = this.problem.byColumn;
    let primalPull = STEP_BACK;
    let dualPull = STEP_BACK;
    for (let j = 0; j < x.length; j++) {
      let paid = 0;
      for (let k = start[j]!; k < start[j + 1]!; k++) paid += value[k]! * correction[index[k]!]!;
      const move = (dx[j]! += theta[j]! * paid);
      const towardsUpper = move / room[j]!;
      const awayFromLower = move / x[j]!;
      const lower = (dLower[j]! -= lowerDual[j]! * (1 + awayFromLower));
      const upper = (dUpper[j]! -= upperDual[j]! * (1 - towardsUpper));
      if (towardsUpper > primalPull) primalPull = towardsUpper;
      if (-awayFromLower > primalPull) primalPull = -awayFromLower;
      if (-lower > dualPull * lowerDual[j]!) dualPull = -lower / lowerDual[j]!;
      if (-upper > dualPull * upperDual[j]!) dualPull = -upper / upperDual[j]!;
    }
    return [STEP_BACK / primalPull, STEP_BACK / dualPull];
  }
}
