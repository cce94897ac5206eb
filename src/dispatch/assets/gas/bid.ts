import { clamp } from '../../../core/numbers.js';
import type { OfferBook } from '../../parts/offer-book.js';
import { marginalCost, runningCost, startCostIn } from './costs.js';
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
  private endOffer = 0;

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
    this.firstOffer = book.count;
    if (unit.valvePoint) {
      const ripple = steepestRipple(unit);
      const targetMw = clamp(this.targetMw[t]!, lowMw, highMw);
      this.offerRange(book, t, lowMw, targetMw, -ripple);
      this.offerRange(book, t, targetMw, highMw, ripple);
    } else this.offerRange(book, t, lowMw, highMw, this.priceShift[t]!);
    this.endOffer = book.count;
    return reachMw;
  }

  accept(book: OfferBook, t: number): number {
    const { unit } = this;
    let mw = this.lowMw;
    for (let offer = this.firstOffer; offer < this.endOffer; offer++) mw += book.takenMw[offer]!;
    this.powerMw[t] = mw;
    if (!this.on[t]) return 0;
    const cost = runningCost(unit, t, mw) + valveCost(unit, mw);
    return this.wasOn(t) ? cost : cost + startCostIn(unit, this.on, t) / this.stepHours;
  }

  /** One offer for each piece of the cost curve. The period's first also brings the output that must run. */
  private offerRange(book: OfferBook, t: number, fromMw: number, toMw: number, priceShift: number): void {
    const { unit } = this;
    for (let k = 0, mw = fromMw; k <= unit.kinks.length; k++) {
      const endMw = k < unit.kinks.length ? Math.min(toMw, unit.kinks[k]!.mw) : toMw;
      const floorMw = book.count === this.firstOffer ? this.lowMw : 0;
      if (endMw <= mw && (floorMw === 0 || k < unit.kinks.length)) continue;
      book.offer(floorMw, floorMw + (endMw - mw), marginalCost(unit, t, mw) + priceShift, 2 * unit.quadraticCost);
      mw = endMw;
    }
  }

  private wasOn(t: number): boolean {
    return t === 0 ? this.unit.initiallyOn : this.on[t - 1] === 1;
  }
}
