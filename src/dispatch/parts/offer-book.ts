import { clamp } from '../../core/numbers.js';

/** A flat offer gets a slope this small, relative to the highest price, so that one price always clears the book. */
const TIE_BREAK = 1e-11;
/** A held target gives way only at this multiple of the highest price: when nothing else can balance the period. */
const HOLD = 10;

/**
 * The supply of one period: power that must run, and offers on top of it whose price rises linearly over their width.
 * Clearing it is dispatch by equal marginal cost.
 */
export class OfferBook {
  count = 0;
  /** What runs at any price. */
  floorMw = 0;
  price = 0;
  /** The most that the assets which hold reserve could give. */
  reachMw = 0;
  /** Tallies over the periods of a run: cost, limits missed, and power weighted by the rule for ties. */
  costPerHour = 0;
  breachMw = 0;
  tieCost = 0;
  readonly takenMw: Float64Array;
  readonly tieBreak: number;
  private readonly widthMw: Float64Array;
  private readonly startPrice: Float64Array;
  private readonly priceRise: Float64Array;
  private readonly endPrice: Float64Array;
  private readonly open: Int32Array;

  constructor(
    capacity: number,
    private readonly priceCeiling: number,
    private readonly toleranceMw: number,
  ) {
    this.widthMw = new Float64Array(capacity);
    this.startPrice = new Float64Array(capacity);
    this.priceRise = new Float64Array(capacity);
    this.endPrice = new Float64Array(capacity);
    this.takenMw = new Float64Array(capacity);
    this.open = new Int32Array(capacity);
    this.tieBreak = TIE_BREAK * priceCeiling;
  }

  reset(): void {
    this.count = this.floorMw = this.reachMw = 0;
  }

  breach(mw: number): void {
    if (mw > this.toleranceMw) this.breachMw += mw;
  }

  /** Offers any power from `lowMw` to `highMw`, and returns the offer's index. */
  offer(lowMw: number, highMw: number, price: number, pricePerMw: number): number {
    this.floorMw += lowMw;
    return this.append(highMw - lowMw, price, pricePerMw * (highMw - lowMw));
  }

  /** Two offers that keep an asset at its target unless the period cannot balance; returns the first one's index. */
  hold(lowMw: number, highMw: number, targetMw: number): number {
    const heldMw = clamp(targetMw, lowMw, highMw);
    const price = HOLD * this.priceCeiling;
    this.floorMw += lowMw;
    const index = this.append(heldMw - lowMw, -2 * price, price);
    this.append(highMw - heldMw, price, price);
    return index;
  }

  /** Takes back the last offer, which must have been made with this `lowMw`. */
  withdraw(lowMw: number): void {
    this.count--;
    this.floorMw -= lowMw;
  }

  /** Trims the offers from index `first` on to their cheapest `limitMw`. */
  limit(first: number, limitMw: number): void {
    if (this.take(first, limitMw) > 0) return;
    for (let i = first; i < this.count; i++) {
      if (this.widthMw[i]! > 0) this.priceRise[i]! *= this.takenMw[i]! / this.widthMw[i]!;
      this.widthMw[i] = this.takenMw[i]!;
    }
  }

  /** Meets the demand as nearly as it can, and returns the MW short (positive) or in surplus. */
  clear(demandMw: number): number {
    return this.take(0, demandMw - this.floorMw);
  }

  /** What the power taken costs at the prices offered, per hour. */
  takenCost(): number {
    let cost = 0;
    for (let i = 0; i < this.count; i++) {
      const mw = this.takenMw[i]!;
      if (mw > 0) cost += mw * (this.startPrice[i]! + (this.priceRise[i]! * mw) / (2 * this.widthMw[i]!));
    }
    return cost;
  }

  private append(widthMw: number, price: number, rise: number): number {
    const index = this.count++;
    this.widthMw[index] = widthMw;
    this.startPrice[index] = price;
    this.priceRise[index] = rise;
    return index;
  }

  private supplyMw(index: number, price: number): number {
    const start = this.startPrice[index]!;
    if (price <= start) return 0;
    const end = this.endPrice[index]!;
    return price >= end ? this.widthMw[index]! : (this.widthMw[index]! * (price - start)) / (end - start);
  }

  /** Narrows a bracket on the price, as quickselect would, until supply is linear within it. */
  private take(first: number, needMw: number): number {
    const { open, takenMw, widthMw, startPrice } = this;
    let openCount = 0;
    let highMw = 0;
    for (let i = first; i < this.count; i++) {
      takenMw[i] = 0;
      if (widthMw[i]! <= 0) continue;
      this.endPrice[i] = startPrice[i]! + this.priceRise[i]! + this.tieBreak;
      highMw += widthMw[i]!;
      open[openCount++] = i;
    }
    if (needMw <= 0 || needMw >= highMw) {
      this.price = needMw <= 0 ? -this.priceCeiling : this.priceCeiling;
      if (needMw <= 0) return needMw;
      for (let k = 0; k < openCount; k++) takenMw[open[k]!] = widthMw[open[k]!]!;
      return needMw - highMw;
    }

    let lowPrice = -Infinity;
    let highPrice = Infinity;
    let lowMw = 0;
    let takenInFullMw = 0;
    for (let round = 0; ; round++) {
      // The grid offers last and most often sets the price.
      const pivot = this.breakpointWithin(lowPrice, highPrice, openCount, round < 2 ? openCount - 1 : openCount >> 1);
      if (Number.isNaN(pivot)) break;
      let mw = takenInFullMw;
      for (let k = 0; k < openCount; k++) mw += this.supplyMw(open[k]!, pivot);
      if (mw < needMw) {
        lowPrice = pivot;
        lowMw = mw;
      } else {
        highPrice = pivot;
        highMw = mw;
      }
      let kept = 0;
      for (let k = 0; k < openCount; k++) {
        const i = open[k]!;
        if (this.endPrice[i]! <= lowPrice) takenInFullMw += takenMw[i] = widthMw[i]!;
        else if (startPrice[i]! < highPrice) open[kept++] = i;
      }
      openCount = kept;
    }

    const share = (needMw - lowMw) / (highMw - lowMw);
    for (let k = 0; k < openCount; k++) {
      const i = open[k]!;
      const fromMw = this.supplyMw(i, lowPrice);
      takenMw[i] = fromMw + share * (this.supplyMw(i, highPrice) - fromMw);
    }
    const price = openCount > 0 ? lowPrice + share * (highPrice - lowPrice) : lowPrice;
    this.price = clamp(price, -this.priceCeiling, this.priceCeiling);
    return 0;
  }

  /** An open offer's first or last price that lies strictly inside the bracket, or NaN. */
  private breakpointWithin(lowPrice: number, highPrice: number, openCount: number, from: number): number {
    for (let k = 0; k < openCount; k++) {
      const i = this.open[from >= k ? from - k : from - k + openCount]!;
      if (this.startPrice[i]! > lowPrice) return this.startPrice[i]!;
      if (this.endPrice[i]! < highPrice) return this.endPrice[i]!;
    }
    return NaN;
  }
}
