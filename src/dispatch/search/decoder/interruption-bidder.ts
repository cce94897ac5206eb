import type { ResolvedCase, ResolvedInterruptibleLoad } from '../../plant/resolved.js';
import type { OfferBook } from './offer-book.js';

export class InterruptionBidder {
  readonly targetMw: Float64Array;
  /** Added to its compensation, so that it saves a daily allowance for dearer hours. */
  readonly priceOffset: Float64Array;
  readonly powerMw: Float64Array;
  /** Whether a daily cap ties its periods together. */
  readonly needsPlan: boolean;
  private leftMwh = Infinity;
  private firstOffer = 0;
  private isHeld = false;

  constructor(
    readonly load: ResolvedInterruptibleLoad,
    private readonly plant: ResolvedCase,
  ) {
    this.targetMw = new Float64Array(plant.periods);
    this.priceOffset = new Float64Array(plant.periods);
    this.powerMw = new Float64Array(plant.periods);
    this.needsPlan = load.dailyLimitMwh !== undefined;
  }

  offer(book: OfferBook, t: number, firm: boolean): void {
    const { load } = this;
    const { dayOfPeriod, stepHours } = this.plant;
    if (load.dailyLimitMwh && (t === 0 || dayOfPeriod[t] !== dayOfPeriod[t - 1])) {
      this.leftMwh = load.dailyLimitMwh[dayOfPeriod[t]!]!;
    }
    const highMw = Math.min(load.maxInterruptionMw[t]!, Math.max(0, this.leftMwh) / stepHours);
    this.isHeld = firm && this.needsPlan;
    this.firstOffer = this.isHeld
      ? book.hold(0, highMw, this.targetMw[t]!)
      : book.offer(0, highMw, load.compensation + (firm ? 0 : this.priceOffset[t]!), 0);
  }

  /** Records what the book took, and returns its cost per hour. */
  settle(book: OfferBook, t: number): number {
    const mw = book.takenMw[this.firstOffer]! + (this.isHeld ? book.takenMw[this.firstOffer + 1]! : 0);
    this.powerMw[t] = mw;
    this.leftMwh -= mw * this.plant.stepHours;
    return mw * this.load.compensation;
  }
}
