import { clamp } from '../../../core/numbers.js';
import type { OfferBook } from '../../parts/offer-book.js';
import type { ResolvedGasUnit } from './physics.js';
import { steepestRipple, valveCost } from './valve-points.js';

/** One gas unit in the decoder. */
export class GasBid {
  readonly on: Uint8Array;
  /** Followed by a unit with valve points. */
  readonly targetMw: Float64Array;
  /** Added to its marginal cost, so that it ramps ahead of need. */
  readonly priceShift: Float64Array;
  readonly powerMw: Float64Array;
  /** The most in each period that still lets it make its next stop. */
  private readonly ceilingMw: Float64Array;
  private lowMw = 0;
  private firstOffer = 0;

  constructor(
    readonly unit: ResolvedGasUnit,
    private readonly stepHours: number,
  ) {
    this.on = unit.out.map((out) => 1 - out);
    this.targetMw = new Float64Array(this.on.length);
    this.priceShift = new Float64Array(this.on.length);
    this.powerMw = new Float64Array(this.on.length);
    this.ceilingMw = unit.ceilingMw.slice();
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

  /** Returns the most that it could make, were it not to stop. */
  offer(book: OfferBook, t: number): number {
    const { unit } = this;
    let lowestMw = this.on[t] ? unit.minMw : 0;
    let reachMw = this.on[t] ? unit.startLimitMw : 0;
    if (this.on[t] && this.wasOn(t)) {
      lowestMw = Math.max(lowestMw, (t === 0 ? (unit.initialMw ?? 0) : this.powerMw[t - 1]!) - unit.rampDownMw);
      reachMw = Math.min(unit.maxMw, (t === 0 ? (unit.initialMw ?? Infinity) : this.powerMw[t - 1]!) + unit.rampUpMw);
    }
    const highMw = Math.min(reachMw, this.ceilingMw[t]!);
    const lowMw = (this.lowMw = Math.min(lowestMw, highMw));
    book.breach(lowestMw - highMw);
    const slope = 2 * unit.quadraticCost;
    const price = unit.linearCost[t]! + slope * lowMw;
    if (unit.valvePoint) {
      const ripple = steepestRipple(unit);
      const targetMw = clamp(this.targetMw[t]!, lowMw, highMw);
      this.firstOffer = book.offer(lowMw, targetMw, price - ripple, slope);
      book.offer(0, highMw - targetMw, price + slope * (targetMw - lowMw) + ripple, slope);
    } else this.firstOffer = book.offer(lowMw, highMw, price + this.priceShift[t]!, slope);
    return reachMw;
  }

  accept(book: OfferBook, t: number): number {
    const { unit, firstOffer } = this;
    const mw = this.lowMw + book.takenMw[firstOffer]! + (unit.valvePoint ? book.takenMw[firstOffer + 1]! : 0);
    this.powerMw[t] = mw;
    if (!this.on[t]) return 0;
    const cost = (unit.quadraticCost * mw + unit.linearCost[t]!) * mw + unit.noLoadCost + valveCost(unit, mw);
    return unit.commitment && !this.wasOn(t) ? cost + unit.commitment.startupCost / this.stepHours : cost;
  }

  private wasOn(t: number): boolean {
    return t === 0 ? this.unit.initiallyOn : this.on[t - 1] === 1;
  }
}
