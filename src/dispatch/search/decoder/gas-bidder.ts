import { clamp } from '../../../core/numbers.js';
import type { ResolvedCase, ResolvedGasUnit } from '../../plant/resolved.js';
import type { OfferBook } from './offer-book.js';
import { valveCost } from './valve-points.js';

export class GasBidder {
  readonly on: Uint8Array;
  /** Followed when the unit is held, and by a unit with valve points. */
  readonly targetMw: Float64Array;
  /** Added to its marginal cost, so that it ramps ahead of need. */
  readonly priceOffset: Float64Array;
  readonly powerMw: Float64Array;
  /** The most in each period that still lets it make its next stop. */
  readonly ceilingMw: Float64Array;
  readonly isRampLimited: boolean;
  /** Whether one period's merit order is not enough to dispatch it well. */
  readonly needsPlan: boolean;
  /** How far its own limits clashed in the last period offered. */
  clashMw = 0;
  private lowMw = 0;
  private firstOffer = 0;
  private isSplit = false;

  constructor(
    readonly unit: ResolvedGasUnit,
    private readonly plant: ResolvedCase,
    holdsReserve: boolean,
  ) {
    this.on = unit.out.map((out) => 1 - out);
    this.targetMw = new Float64Array(plant.periods);
    this.priceOffset = new Float64Array(plant.periods);
    this.powerMw = new Float64Array(plant.periods);
    this.ceilingMw = unit.ceilingMw.slice();
    const rampMw = Math.min(unit.rampUpMw, unit.rampDownMw);
    this.isRampLimited = plant.periods > 1 && rampMw < unit.maxMw - unit.minMw;
    this.needsPlan = this.isRampLimited || holdsReserve || unit.valvePoint !== undefined;
  }

  /** Call it whenever `on` has changed. */
  planStops(): void {
    const { unit, on, ceilingMw } = this;
    let limitMw = Infinity;
    for (let t = on.length - 1; t >= 0; t--) {
      ceilingMw[t] = on[t] ? Math.min(unit.ceilingMw[t]!, limitMw) : 0;
      if (on[t]) limitMw = ceilingMw[t]! + unit.rampDownMw;
      else limitMw = unit.out[t] ? Infinity : unit.stopLimitMw;
    }
  }

  wasOn(t: number): boolean {
    return t === 0 ? this.unit.initiallyOn : this.on[t - 1] === 1;
  }

  /** The least it can make in period `t`, if `path` is what it made before. */
  lowestMw(t: number, path: Float64Array): number {
    const { unit } = this;
    if (!this.on[t]) return 0;
    if (!this.wasOn(t)) return unit.minMw;
    return Math.max(unit.minMw, (t === 0 ? (unit.initialMw ?? 0) : path[t - 1]!) - unit.rampDownMw);
  }

  /** The most it could make, were it not to stop; what it does not make of this is its reserve. */
  reachMw(t: number, path: Float64Array): number {
    const { unit } = this;
    if (!this.on[t]) return 0;
    if (!this.wasOn(t)) return unit.startLimitMw;
    return Math.min(unit.maxMw, (t === 0 ? (unit.initialMw ?? Infinity) : path[t - 1]!) + unit.rampUpMw);
  }

  /** Returns its reach. */
  offer(book: OfferBook, t: number, firm: boolean): number {
    const { unit } = this;
    const reachMw = this.reachMw(t, this.powerMw);
    const highMw = Math.min(reachMw, this.ceilingMw[t]!);
    const wantedLowMw = this.lowestMw(t, this.powerMw);
    const lowMw = (this.lowMw = Math.min(wantedLowMw, highMw));
    this.clashMw = wantedLowMw - lowMw;
    const slope = 2 * unit.quadraticCost;
    const price = unit.linearCost[t]! + slope * lowMw;
    this.isSplit = true;
    if (firm && this.needsPlan) {
      this.firstOffer = book.hold(lowMw, highMw, this.targetMw[t]!);
    } else if (unit.valvePoint) {
      // Leaving a valve point costs amplitude × frequency a MW in either direction.
      const ripple = unit.valvePoint.amplitude * unit.valvePoint.frequency;
      const targetMw = clamp(this.targetMw[t]!, lowMw, highMw);
      this.firstOffer = book.offer(lowMw, targetMw, price - ripple, slope);
      book.offer(0, highMw - targetMw, price + slope * (targetMw - lowMw) + ripple, slope);
    } else {
      this.firstOffer = book.offer(lowMw, highMw, firm ? price : price + this.priceOffset[t]!, slope);
      this.isSplit = false;
    }
    return reachMw;
  }

  /** Records what the book took, and returns its cost per hour. */
  settle(book: OfferBook, t: number): number {
    const { unit, firstOffer } = this;
    const mw = this.lowMw + book.takenMw[firstOffer]! + (this.isSplit ? book.takenMw[firstOffer + 1]! : 0);
    this.powerMw[t] = mw;
    if (!this.on[t]) return 0;
    let cost = (unit.quadraticCost * mw + unit.linearCost[t]!) * mw + unit.noLoadCost + valveCost(unit, mw);
    if (unit.commitment && !this.wasOn(t)) cost += unit.commitment.startupCost / this.plant.stepHours;
    return cost;
  }
}
