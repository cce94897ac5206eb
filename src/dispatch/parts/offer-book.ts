import { clamp } from '../../core/numbers.js';
import type { Placing } from './places.js';

/** A flat offer gets a slope this small, relative to the highest price, so that one price always clears the book. */
const TIE_BREAK = 1e-11;
/** A held target gives way only at this multiple of the highest price: when nothing else can balance the period. */
const HOLD = 10;

const FIRST_CAPACITY = 16;

/** The offers of the assets behind one place, or of those behind none and of the places themselves. */
export class Stall {
  /** Indices into the book; the first `count` are this period's, and the first `holders` of those hold reserve. */
  readonly offers: number[] = [];
  count = 0;
  holders = 0;
  /** What runs at any price. */
  floorMw = 0;
  /** What the holders of reserve could give beyond that. */
  spareMw = 0;
}

/**
 * The supply of one period: power that must run, and offers on top of it whose price rises linearly over their width.
 * Clearing it is dispatch by equal marginal cost.
 */
export class OfferBook {
  count = 0;
  price = 0;
  /** The most that the assets which hold reserve could give. */
  reachMw = 0;
  /** Tallies over the periods of a run: cost, limits missed, and power weighted by the rule for ties. */
  costPerHour = 0;
  breachMw = 0;
  tieCost = 0;
  takenMw = new Float64Array(FIRST_CAPACITY);
  readonly tieBreak: number;
  readonly plant = new Stall();
  /** One for each place. */
  readonly stalls: Stall[];
  private stall = this.plant;
  private reachAtEntryMw = 0;
  private readonly entered: { key: string; stall: Stall }[] = [];
  private turn = 0;
  private widthMw = new Float64Array(FIRST_CAPACITY);
  private startPrice = new Float64Array(FIRST_CAPACITY);
  private priceRise = new Float64Array(FIRST_CAPACITY);
  private endPrice = new Float64Array(FIRST_CAPACITY);
  private relayedMw = new Float64Array(FIRST_CAPACITY);
  private open = new Int32Array(FIRST_CAPACITY);

  constructor(
    private readonly placing: Placing,
    private readonly priceCeiling: number,
    private readonly toleranceMw: number,
  ) {
    this.stalls = placing.places.map(() => new Stall());
    this.tieBreak = TIE_BREAK * priceCeiling;
  }

  reset(): void {
    const { plant } = this;
    this.count = this.turn = this.reachMw = this.reachAtEntryMw = plant.count = plant.floorMw = plant.spareMw = 0;
    for (const stall of this.stalls) stall.count = stall.floorMw = stall.spareMw = 0;
  }

  /** The offers and the reach that follow are this asset's, and so its place's. Without a key they are the plant's. */
  enter(key?: string): void {
    if (key !== undefined && this.stalls.length === 0) return;
    this.stall.spareMw += this.reachMw - this.reachAtEntryMw;
    this.reachAtEntryMw = this.reachMw;
    this.stall = key === undefined ? this.plant : this.stallOf(key);
  }

  breach(mw: number): void {
    if (mw > this.toleranceMw) this.breachMw += mw;
  }

  /** Offers any power from `lowMw` to `highMw`, and returns the offer's index. */
  offer(lowMw: number, highMw: number, price: number, pricePerMw: number): number {
    this.stall.floorMw += lowMw;
    return this.append(highMw - lowMw, price, pricePerMw * (highMw - lowMw));
  }

  /** Two offers that keep an asset at its target unless the period cannot balance; returns the first one's index. */
  hold(lowMw: number, highMw: number, targetMw: number): number {
    const heldMw = clamp(targetMw, lowMw, highMw);
    const price = HOLD * this.priceCeiling;
    this.stall.floorMw += lowMw;
    const index = this.append(heldMw - lowMw, -2 * price, price);
    this.append(highMw - heldMw, price, price);
    return index;
  }

  /** Takes back the last offer, which must have been made with this `lowMw`. */
  withdraw(lowMw: number): void {
    this.count--;
    this.stall.count--;
    this.stall.floorMw -= lowMw;
  }

  /** Trims the offers from index `first` on, which must be of one place, to their cheapest `limitMw`. */
  limit(first: number, limitMw: number): void {
    this.trim(this.stall, this.stall.count - (this.count - first), this.stall.count, limitMw);
  }

  /** Notes that the offers so far are those of the assets that hold reserve. */
  markHolders(): void {
    for (let index = 0; index <= this.stalls.length; index++) {
      const stall = index < this.stalls.length ? this.stalls[index]! : this.plant;
      stall.holders = stall.count;
      stall.spareMw -= stall.floorMw;
    }
  }

  /** Trims the holders' offers so that this much of their reach stays unused. */
  holdBack(stall: Stall, reserveMw: number): void {
    this.trim(stall, 0, stall.holders, stall.spareMw - reserveMw);
    this.breach(reserveMw - stall.spareMw);
  }

  widthOf({ offers, count }: Stall): number {
    let mw = 0;
    for (let k = 0; k < count; k++) mw += Math.max(0, this.widthMw[offers[k]!]!);
    return mw;
  }

  /** Offers the plant a stretch of a place's merit order, of which only `share` arrives. */
  relay(stall: Stall, fromMw: number, toMw: number, share: number, priceShift: number): void {
    const { offers, count } = stall;
    if (fromMw > 0) this.take(stall, fromMw);
    for (let k = 0; k < count; k++) this.relayedMw[offers[k]!] = fromMw > 0 ? this.takenMw[offers[k]!]! : 0;
    this.take(stall, toMw);
    for (let k = 0; k < count; k++) {
      const i = offers[k]!;
      const mw = this.takenMw[i]! - this.relayedMw[i]!;
      if (mw <= 0) continue;
      const slope = this.priceRise[i]! / this.widthMw[i]!;
      const price = this.startPrice[i]! + slope * this.relayedMw[i]!;
      this.append(mw * share, price / share + priceShift, (slope * mw) / share);
    }
  }

  /** Meets the demand as nearly as it can, and returns the MW short (positive) or in surplus. */
  clear(demandMw: number): number {
    return this.takeByPrice(this.plant, demandMw - this.plant.floorMw, 0, this.plant.count);
  }

  /** What the power taken costs at the prices offered, per hour. */
  takenCost(): number {
    let cost = 0;
    for (let k = 0; k < this.plant.count; k++) {
      const i = this.plant.offers[k]!;
      const mw = this.takenMw[i]!;
      if (mw > 0) cost += mw * (this.startPrice[i]! + (this.priceRise[i]! * mw) / (2 * this.widthMw[i]!));
    }
    return cost;
  }

  /** Assets enter in the same order period after period, which saves looking them up. */
  private stallOf(key: string): Stall {
    const turn = this.turn++;
    if (this.entered[turn]?.key === key) return this.entered[turn].stall;
    return (this.entered[turn] = { key, stall: this.stalls[this.placing.placeOf.get(key) ?? -1] ?? this.plant }).stall;
  }

  private trim(stall: Stall, from: number, to: number, limitMw: number): void {
    let widthMw = 0;
    for (let k = from; k < to; k++) widthMw += this.widthMw[stall.offers[k]!]!;
    if (widthMw <= limitMw) return;
    this.take(stall, limitMw, from, to);
    for (let k = from; k < to; k++) {
      const i = stall.offers[k]!;
      if (this.widthMw[i]! > 0) this.priceRise[i]! *= this.takenMw[i]! / this.widthMw[i]!;
      this.widthMw[i] = this.takenMw[i]!;
    }
  }

  private append(widthMw: number, price: number, rise: number): number {
    const index = this.count++;
    if (index === this.open.length) this.grow();
    this.stall.offers[this.stall.count++] = index;
    this.widthMw[index] = widthMw;
    this.startPrice[index] = price;
    this.priceRise[index] = rise;
    return index;
  }

  private grow(): void {
    this.open = new Int32Array(2 * this.open.length);
    for (const name of ['takenMw', 'widthMw', 'startPrice', 'priceRise', 'endPrice', 'relayedMw'] as const) {
      const values = new Float64Array(this.open.length);
      values.set(this[name]);
      this[name] = values;
    }
  }

  private supplyMw(index: number, price: number): number {
    const start = this.startPrice[index]!;
    if (price <= start) return 0;
    const end = this.endPrice[index]!;
    return price >= end ? this.widthMw[index]! : (this.widthMw[index]! * (price - start)) / (end - start);
  }

  /** Takes the cheapest offers, and returns the MW short (positive) or in surplus. */
  take(stall: Stall, needMw: number, from = 0, to = stall.count): number {
    if (to - from !== 1) return this.takeByPrice(stall, needMw, from, to);
    const i = stall.offers[from]!;
    return needMw - (this.takenMw[i] = clamp(needMw, 0, Math.max(0, this.widthMw[i]!)));
  }

  /** Narrows a bracket on the price, as quickselect would, until supply is linear within it. */
  private takeByPrice(stall: Stall, needMw: number, from: number, to: number): number {
    const { open, takenMw, widthMw, startPrice, endPrice } = this;
    let openCount = 0;
    let highMw = 0;
    for (let k = from; k < to; k++) {
      const i = stall.offers[k]!;
      takenMw[i] = 0;
      if (widthMw[i]! <= 0) continue;
      endPrice[i] = startPrice[i]! + this.priceRise[i]! + this.tieBreak;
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
      for (let k = 0; k < openCount; k++) {
        const i = open[k]!;
        if (pivot >= endPrice[i]!) mw += widthMw[i]!;
        else if (pivot > startPrice[i]!) mw += this.supplyMw(i, pivot);
      }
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
        if (endPrice[i]! <= lowPrice) takenInFullMw += takenMw[i] = widthMw[i]!;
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
