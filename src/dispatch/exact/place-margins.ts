import { segmentAt } from '../parts/places.js';
import type { Programme } from '../parts/programme.js';
import type { PlantModel } from '../programme/plant.js';
import { lagrangian } from './convex/duality.js';
import { unitsOf } from './convex/units.js';
import type { Candidate } from './directions.js';

/** In the unit of power: a column this close to its bound is on it. */
const ON_BOUND = 1e-7;

/**
 * What the next MW costs behind each place, per period and not per hour. The dual of a place's balance would not do:
 * where its limit is exactly what its assets give, or nothing runs there, it is any number in a range. So the columns of
 * the balance are asked, at the duals of all other rows.
 */
export class PlaceMargins {
  private readonly costs: Float64Array;
  private readonly toleranceMw: number;

  constructor(
    private readonly programme: Programme,
    private readonly model: PlantModel,
    private readonly best: Candidate,
    private readonly rowDuals: Float64Array,
  ) {
    const others = rowDuals.slice();
    for (const rows of [model.demandRows, ...model.placeRows]) for (const [balance] of rows) others[balance!] = 0;
    for (const { bends } of model.places) for (const { row } of bends) others[row] = 0;
    const { costs } = lagrangian(programme, others);
    for (const { column, of } of programme.squares) costs[of]! += 2 * costs[column]! * best.solution.values[of]!;
    this.costs = costs;
    this.toleranceMw = ON_BOUND * unitsOf(programme).powerMw;
  }

  /** The cost of more demand; where there can be no more, the saving of less; else null. */
  price(place: number, t: number): number | null {
    const [balance, ...others] = this.model.placeRows[place]![t]!;
    const beside = others.reduce((sum, row) => sum + this.rowDuals[row]!, 0);
    for (const side of [1, -1] as const) {
      const flow = this.model.places[place]!.flow[t]!;
      const through = this.canMove(flow, -side) ? this.flowValue(place, t, -side) : side * Infinity;
      const price = side * Math.min(side * through, side * this.assetPrice(balance!, flow, side));
      if (Number.isFinite(price)) return price + beside;
    }
    return null;
  }

  /** Of one more MW of its export (`side` 1) or import (−1) limit. */
  limitValue(place: number, t: number, side: 1 | -1): number {
    const { flow, exportRows, importRows } = this.model.places[place]!;
    if (this.model.plant.places[place]!.out[t]) return 0;
    const rows = (side > 0 ? exportRows : importRows)[t] ?? [];
    const held = rows.reduce((sum, row) => sum + Math.max(0, -side * this.rowDuals[row]!), 0);
    if (this.canMove(flow[t]!, side)) return held;
    const balance = this.model.placeRows[place]![t]![0]!;
    return held + Math.max(0, side * (this.flowValue(place, t, side) - this.assetPrice(balance, flow[t]!, side)));
  }

  private canMove(column: number, direction: number): boolean {
    const { bounds, solution } = this.best;
    return (
      direction * ((direction > 0 ? bounds.upper : bounds.lower)[column]! - solution.values[column]!) > this.toleranceMw
    );
  }

  /** What the plant pays for a MW of flow just above (`side` 1) or below (−1) the present one. */
  private flowValue(place: number, t: number, side: number): number {
    const flow = this.model.places[place]!.flow[t]!;
    const flowMw = this.best.solution.values[flow]! + side * this.toleranceMw;
    const { share } = segmentAt(this.model.plant.places[place]!, flowMw, 1);
    return share * this.rowDuals[this.model.demandRows[t]![0]!]! - this.costs[flow]!;
  }

  /** The cheapest further MW from the place's assets (`side` 1), or the most that one MW less saves (−1). */
  private assetPrice(balance: number, flow: number, side: 1 | -1): number {
    const { rowStart, rowColumns, rowCoefficients } = this.programme;
    let least = Infinity;
    for (let k = rowStart[balance]!; k < rowStart[balance + 1]!; k++) {
      const [column, coefficient] = [rowColumns[k]!, rowCoefficients[k]!];
      if (column === flow || !this.canMove(column, side * Math.sign(coefficient))) continue;
      least = Math.min(least, (side * this.costs[column]!) / coefficient);
    }
    return side * least;
  }
}
