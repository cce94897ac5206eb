import type { Bounds, Programme } from '../../parts/programme.js';
import { priceRow } from './duality.js';
import { unitsOf, type Units } from './units.js';

const MET = 1e-10;
const BROKEN = 1e-7;

/** A removed row that narrowed the bounds of columns, and so must take their reduced cost back as its dual. */
interface Narrowing {
  row: number;
  columns: number[];
  coefficients: number[];
  lowerBinds: boolean;
  upperBinds: boolean;
}

/**
 * Removes rows that always hold, that bound one column, or that leave their columns no choice. An interior-point method
 * needs room on both sides of every column, and fixed states and outages leave many without it.
 */
export class Presolve {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly removed: Uint8Array;
  /** The least and the most that each row's columns can add up to. */
  readonly lowest: Float64Array;
  readonly highest: Float64Array;
  infeasible = false;
  private readonly units: Units;
  private readonly narrowings: Narrowing[] = [];

  constructor(
    private readonly programme: Programme,
    bounds: Bounds,
  ) {
    this.units = unitsOf(programme);
    this.lower = new Float64Array(bounds.lower);
    this.upper = new Float64Array(bounds.upper);
    this.removed = new Uint8Array(programme.rowCount);
    this.lowest = new Float64Array(programme.rowCount);
    this.highest = new Float64Array(programme.rowCount);
    for (let column = 0; column < programme.columnCount; column++) this.closeIfNarrow(column);
    for (let known = -1; known < this.narrowings.length && !this.infeasible;) {
      known = this.narrowings.length;
      for (let row = 0; row < programme.rowCount; row++) if (!this.removed[row]) this.reduce(row);
    }
  }

  /** Fills in the duals of removed rows. `gradient` is that of the objective at the solution, and is spoilt. */
  restoreDuals(rowDuals: Float64Array, gradient: Float64Array): void {
    rowDuals.forEach((dual, row) => priceRow(this.programme, row, dual, gradient));
    for (const { row, columns, coefficients, lowerBinds, upperBinds } of this.narrowings.toReversed()) {
      const ratios = columns.map((column, index) => gradient[column]! / coefficients[index]!);
      const pushUp = lowerBinds ? ratios.reduce((most, ratio) => Math.max(most, ratio), 0) : 0;
      const pushDown = upperBinds ? ratios.reduce((least, ratio) => Math.min(least, ratio), 0) : 0;
      rowDuals[row] = pushUp + pushDown;
      priceRow(this.programme, row, rowDuals[row], gradient);
    }
  }

  private closeIfNarrow(column: number): void {
    const width = (this.upper[column]! - this.lower[column]!) / Math.min(1, this.units.column[column]!);
    if (width < -BROKEN) this.infeasible = true;
    if (width < MET) this.lower[column] = this.upper[column]!;
  }

  private reduce(row: number): void {
    const { rowStart, rowColumns, rowCoefficients, rowLower, rowUpper } = this.programme;
    let lowest = 0;
    let highest = 0;
    let free = 0;
    let narrowest = Infinity;
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      const atLower = rowCoefficients[k]! * this.lower[rowColumns[k]!]!;
      const atUpper = rowCoefficients[k]! * this.upper[rowColumns[k]!]!;
      lowest += Math.min(atLower, atUpper);
      highest += Math.max(atLower, atUpper);
      if (atLower === atUpper) continue;
      free++;
      narrowest = Math.min(narrowest, Math.abs(atUpper - atLower));
    }
    this.lowest[row] = lowest;
    this.highest[row] = highest;
    const roomAbove = rowUpper[row]! - lowest;
    const roomBelow = highest - rowLower[row]!;
    const room = Math.min(roomAbove, roomBelow);
    const span = highest - lowest;
    const unit = this.units.rowTolerance[row]!;
    if (room < -BROKEN * unit) this.infeasible = true;
    if (this.infeasible || free === 0 || room >= span - MET * unit) this.removed[row] = 1;
    else if (free === 1)
      this.narrow(row, roomAbove < span ? roomAbove : Infinity, roomBelow < span ? roomBelow : Infinity);
    // Measured against each column's own part, or one with a tiny coefficient would be forced although it is free.
    else if (room < Math.min(MET * unit, 1e-9 * narrowest))
      this.narrow(row, room === roomAbove ? 0 : Infinity, room === roomAbove ? Infinity : 0);
  }

  /** Replaces the row by bounds: its sum may lie this far above its lowest, and this far below its highest. */
  private narrow(row: number, roomAbove: number, roomBelow: number): void {
    const { rowStart, rowColumns, rowCoefficients } = this.programme;
    const binds = { lowerBinds: roomBelow < Infinity, upperBinds: roomAbove < Infinity };
    const narrowing: Narrowing = { row, columns: [], coefficients: [], ...binds };
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      const column = rowColumns[k]!;
      const coefficient = rowCoefficients[k]!;
      const [lower, upper] = [this.lower[column]!, this.upper[column]!];
      if (lower === upper) continue;
      const reach = (room: number) => Math.max(0, room) / Math.abs(coefficient);
      this.upper[column] = Math.min(upper, lower + reach(coefficient > 0 ? roomAbove : roomBelow));
      this.lower[column] = Math.max(lower, upper - reach(coefficient > 0 ? roomBelow : roomAbove));
      this.closeIfNarrow(column);
      narrowing.columns.push(column);
      narrowing.coefficients.push(coefficient);
    }
    this.narrowings.push(narrowing);
    this.removed[row] = 1;
  }
}
