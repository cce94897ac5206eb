import type { BoxProblem } from './box-problem.js';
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

  constructor(private readonly problem: BoxProblem) {
    const { width, linear, quadratic, rhs } = problem;
    const columns = () => new Float64Array(width.length);
    const rows = () => new Float64Array(rhs.length);
    [this.reducedCost, this.theta] = [columns(), columns()];
    [this.dx, this.dLower, this.dUpper] = [columns(), columns(), columns()];
    [this.y, this.dy, this.residual, this.correction] = [rows(), rows(), rows(), rows()];
    this.x = width.map((range) => range / 2);
    this.room = this.x.slice();
    const gradient = linear.map((cost, j) => cost + quadratic[j]! * this.x[j]!);
    const typical = gradient.reduce((sum, cost, j) => sum + Math.abs(cost) * width[j]!, 0) / width.length || 1;
    this.typicalCost = typical;
    const ridge = rows().fill(Infinity);
    const { start, index, value } = problem.byColumn;
    for (let j = 0; j < width.length; j++) {
      for (let k = start[j]!; k < start[j + 1]!; k++) {
        ridge[index[k]!] = Math.min(ridge[index[k]!]!, (RIDGE * (value[k]! * width[j]!) ** 2) / typical);
      }
    }
    this.equations = new NormalEquations(problem, ridge);
    this.lowerDual = gradient.map((cost, j) => Math.max(0, cost) + (START_DEPTH * typical) / width[j]!);
    this.upperDual = gradient.map((cost, j) => Math.max(0, -cost) + (START_DEPTH * typical) / width[j]!);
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
  step(shouldStop: () => boolean): boolean {
    const { x, y, room, lowerDual, upperDual, theta, dx, dy, dLower, dUpper } = this;
    const { quadratic, width } = this.problem;
    for (let j = 0; j < x.length; j++) {
      const floor = (REGULARISATION * this.typicalCost) / (width[j]! * width[j]!);
      theta[j] = 1 / (quadratic[j]! + lowerDual[j]! / x[j]! + upperDual[j]! / room[j]! + floor);
    }
    if (!this.equations.factorise(theta, shouldStop)) return false;

    for (const direction of [dx, dLower, dUpper]) direction.fill(0);
    const current = this.complementarity(0, 0);
    const predicted = this.complementarity(...this.findDirection(0, false));
    const isLate = current < REFINE_BELOW * this.typicalCost;
    const [primal, dual] = this.findDirection(current * (predicted / current) ** 3, isLate);
    for (let j = 0; j < x.length; j++) {
      x[j]! += primal * dx[j]!;
      room[j]! -= primal * dx[j]!;
      lowerDual[j]! += dual * dLower[j]!;
      upperDual[j]! += dual * dUpper[j]!;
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
    this.closeRows();
    for (let j = 0; j < x.length; j++) x[j] = Math.min(width[j]!, Math.max(0, x[j]! + dx[j]!));
    const { rowError, gap } = this.measure();
    return rowError <= tolerance.rowError && gap <= 100 * tolerance.gap ? x : undefined;
  }

  private complementarity(primal: number, dual: number): number {
    const { x, room, lowerDual, upperDual, dx, dLower, dUpper } = this;
    let sum = 0;
    for (let j = 0; j < x.length; j++) {
      sum += (x[j]! + primal * dx[j]!) * (lowerDual[j]! + dual * dLower[j]!);
      sum += (room[j]! - primal * dx[j]!) * (upperDual[j]! + dual * dUpper[j]!);
    }
    return sum / (2 * x.length);
  }

  /** Adds Θ·Aᵀ·c to dx, and c to dy, with the c that makes A·dx meet the residual. */
  private closeRows(): void {
    const { dx, dy, theta, correction } = this;
    const { start, index, value } = this.problem.byColumn;
    correction.set(this.residual);
    for (let j = 0; j < dx.length; j++) {
      for (let k = start[j]!; k < start[j + 1]!; k++) correction[index[k]!]! -= value[k]! * dx[j]!;
    }
    this.equations.solve(correction);
    for (let i = 0; i < dy.length; i++) dy[i]! += correction[i]!;
    for (let j = 0; j < dx.length; j++) {
      let paid = 0;
      for (let k = start[j]!; k < start[j + 1]!; k++) paid += value[k]! * correction[index[k]!]!;
      dx[j]! += theta[j]! * paid;
    }
  }

  /** Newton's direction towards products of `target`, corrected by the last one. Returns the primal and dual steps. */
  private findDirection(target: number, refine: boolean): [number, number] {
    const { x, room, lowerDual, upperDual, reducedCost, theta, dx, dLower, dUpper } = this;
    for (let j = 0; j < x.length; j++) {
      dLower[j] = (target - dx[j]! * dLower[j]!) / x[j]!;
      dUpper[j] = (target + dx[j]! * dUpper[j]!) / room[j]!;
      dx[j] = theta[j]! * (dLower[j]! - dUpper[j]! - reducedCost[j]!);
    }
    this.dy.fill(0);
    this.closeRows();
    if (refine) this.closeRows();
    let primalPull = STEP_BACK;
    let dualPull = STEP_BACK;
    for (let j = 0; j < x.length; j++) {
      const towardsUpper = dx[j]! / room[j]!;
      const awayFromLower = dx[j]! / x[j]!;
      dLower[j]! -= lowerDual[j]! * (1 + awayFromLower);
      dUpper[j]! -= upperDual[j]! * (1 - towardsUpper);
      primalPull = Math.max(primalPull, towardsUpper, -awayFromLower);
      dualPull = Math.max(dualPull, -dLower[j]! / lowerDual[j]!, -dUpper[j]! / upperDual[j]!);
    }
    return [STEP_BACK / primalPull, STEP_BACK / dualPull];
  }
}
