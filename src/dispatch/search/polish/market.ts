import type { OfferBook } from '../decoder/offer-book.js';
import { Curve } from './curve.js';

/**
 * What the rest of the plant charges an asset that is being replanned: an augmented Lagrangian of the balance and
 * the reserve. The assets that need no plan form each period's merit order. Beside them stands a fictitious supplier
 * who gives or takes any power at the period's last price plus `stiffness` a MW. Without it, two assets at their
 * limits could never trade, since each can only move if the other does.
 */
export class Market {
  stiffness = 1;
  readonly prices: Float64Array;
  readonly reservePrices: Float64Array;
  /** Demand less the planned assets' supply. */
  readonly residualMw: Float64Array;
  /** Reserve held beyond the requirement; Infinity where there is none. */
  readonly spareReserveMw: Float64Array;
  private readonly meritOrders: Curve[];
  private readonly halves: Curve[] = [];
  private readonly term = new Curve();

  constructor(periods: number) {
    this.prices = new Float64Array(periods);
    this.reservePrices = new Float64Array(periods);
    this.residualMw = new Float64Array(periods);
    this.spareReserveMw = new Float64Array(periods);
    this.meritOrders = Array.from({ length: periods }, () => new Curve());
  }

  readMeritOrder(book: OfferBook, t: number): void {
    const free: number[] = [];
    for (let i = 0; i < book.count; i++) if (!book.isHeld[i] && book.widthMw[i]! > 0) free.push(i);
    const stack = (curve: Curve, from: number, to: number, depth: number): Curve => {
      if (to === from) return curve.clear().push(0, 0);
      if (to - from === 1) {
        const i = free[from]!;
        return curve.setLine(0, book.widthMw[i]!, book.startPrice[i]!, book.priceRise[i]! / book.widthMw[i]!);
      }
      const middle = (from + to) >> 1;
      const half = (this.halves[depth] ??= new Curve());
      return curve.setShared(stack(curve, from, middle, depth + 1), stack(half, middle, to, depth + 1));
    };
    const order = stack(this.meritOrders[t]!, 0, free.length, 0);
    for (let i = 0; i < order.count; i++) order.amounts[i]! += book.freeFloorMw;
  }

  /** Writes into `curve` what the others pay if an asset that now gives `currentMw` gives from `lowMw` to `highMw`. */
  costOfSupply(curve: Curve, t: number, currentMw: number, lowMw: number, highMw: number): Curve {
    const needMw = this.residualMw[t]! + currentMw;
    const { prices } = this.meritOrders[t]!;
    let point = this.pointAbove(t, needMw - lowMw);
    curve.clear().push(lowMw, -this.priceBelow(t, point, needMw - lowMw));
    for (; point > 0 && needMw - this.supplyAt(t, point - 1) < highMw; point--) {
      curve.push(needMw - this.supplyAt(t, point - 1), -prices[point - 1]!);
    }
    return curve.push(highMw, -this.priceBelow(t, point, needMw - highMw));
  }

  /**
   * Adds to `curve` the cost of period `t`'s reserve, to which the amount x contributes min(capMw, gain·x + baseMw).
   * An asset moves the reserve by its state and by its output; pricing each at twice the stiffness bounds both.
   */
  addReserveCost(curve: Curve, t: number, current: number, gain: number, baseMw = 0, capMw = Infinity): void {
    if (this.spareReserveMw[t] === Infinity) return;
    const stiffness = 2 * this.stiffness;
    const heldMw = Math.min(capMw, gain * current + baseMw);
    const enoughMw = heldMw + (this.reservePrices[t]! - this.stiffness * this.spareReserveMw[t]!) / stiffness;
    const edge = (Math.min(capMw, enoughMw) - baseMw) / gain;
    const priceAt = (amount: number) => -gain * stiffness * (enoughMw - gain * amount - baseMw);
    const term = this.term.clear();
    if (gain > 0 && curve.lowest < edge)
      term.push(curve.lowest, priceAt(curve.lowest)).push(edge, priceAt(edge)).push(edge, 0);
    if (gain < 0 && curve.highest > edge)
      term.push(edge, 0).push(edge, priceAt(edge)).push(curve.highest, priceAt(curve.highest));
    if (term.count > 0) curve.add(term);
  }

  /** Returns the function that brings back today's prices. */
  savePrices(): () => void {
    const prices = this.prices.slice();
    const reservePrices = this.reservePrices.slice();
    return () => {
      this.prices.set(prices);
      this.reservePrices.set(reservePrices);
    };
  }

  /** Moves every price to where the period now clears, and returns the most MW that were fictitious. */
  updatePrices(): number {
    let largestStep = 0;
    for (let t = 0; t < this.prices.length; t++) {
      const residualMw = this.residualMw[t]!;
      const price = this.priceBelow(t, this.pointAbove(t, residualMw), residualMw);
      const reservePrice = Math.max(0, this.reservePrices[t]! - this.stiffness * this.spareReserveMw[t]!);
      largestStep = Math.max(
        largestStep,
        Math.abs(price - this.prices[t]!),
        Math.abs(reservePrice - this.reservePrices[t]!),
      );
      this.prices[t] = price;
      this.reservePrices[t] = reservePrice;
    }
    return largestStep / this.stiffness;
  }

  /** Real and fictitious supply at the price of a point of the merit order. */
  private supplyAt(t: number, point: number): number {
    const order = this.meritOrders[t]!;
    return order.amounts[point]! + (order.prices[point]! - this.prices[t]!) / this.stiffness;
  }

  private pointAbove(t: number, supplyMw: number): number {
    let low = 0;
    let high = this.meritOrders[t]!.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.supplyAt(t, middle) <= supplyMw) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The price of a supply that lies between `point` and the one before it. */
  private priceBelow(t: number, point: number, supplyMw: number): number {
    const { amounts, prices, count } = this.meritOrders[t]!;
    if (point === 0 || point === count) {
      return this.prices[t]! + this.stiffness * (supplyMw - amounts[point === 0 ? 0 : count - 1]!);
    }
    const fromMw = this.supplyAt(t, point - 1);
    const widthMw = this.supplyAt(t, point) - fromMw;
    return (
      prices[point - 1]! + (widthMw > 0 ? ((supplyMw - fromMw) / widthMw) * (prices[point]! - prices[point - 1]!) : 0)
    );
  }
}
