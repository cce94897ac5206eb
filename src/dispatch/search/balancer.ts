import { largest, total } from '../../core/numbers.js';
import { join, partsOf, type ResolvedCase, type Setpoints } from '../assets/registry.js';
import type { Bidder } from '../parts/bidding.js';
import { OfferBook } from '../parts/offer-book.js';
import { leastShare } from '../parts/places.js';
import { TIE_WEIGHTS } from '../parts/programme.js';

/** The heaviest part of the rule for ties weighs this share of the highest price: too little to overrule a real cost. */
const TIE_SHARE = 1e-9;

export interface Evaluation {
  cost: number;
  /** In currency; it ranks schedules of equal cost. */
  tieCost: number;
  /** Summed over the periods; 0 for a schedule that keeps every limit. */
  breachMw: number;
}

/** Turns the bids of every kind into a schedule, one period after the other, each by equal marginal cost. */
export class Balancer {
  readonly bidders: Bidder<object>[];
  /** No asset's marginal cost is further from zero than this. */
  readonly priceCeiling: number;
  /** The price that cleared each period in the last run. */
  readonly prices: Float64Array;
  readonly assetCount: number;
  private readonly book: OfferBook;
  private readonly present: Bidder<object>[];
  private readonly holdingReserve: Bidder<object>[];
  private readonly offering: Bidder<object>[];
  private readonly gathering: Bidder<object> | undefined;
  private readonly clearing: Bidder<object>;

  constructor(
    readonly plant: ResolvedCase,
    readonly toleranceMw: number,
  ) {
    const kinds = partsOf('search');
    this.priceCeiling = largest(kinds.map((kind) => kind.priceCeiling(plant))) / leastShare(plant) || 1;
    this.bidders = kinds.map((kind) => kind.bidder(plant, this.priceCeiling));
    this.present = this.bidders.filter(({ count }) => count > 0);
    this.holdingReserve = this.present.filter((bidder) => 'offerWithReserve' in bidder);
    this.offering = this.present.filter((bidder) => 'offer' in bidder);
    this.gathering = this.present.find((bidder) => 'gather' in bidder);
    this.clearing = this.present.find((bidder) => 'clear' in bidder)!;
    this.prices = new Float64Array(plant.periods);
    this.assetCount = total(this.bidders.map(({ count }) => count)) - plant.places.length;
    this.book = new OfferBook(plant, this.priceCeiling, toleranceMw);
  }

  run(): Evaluation {
    const { book } = this;
    const { periods, stepHours, reserveMw } = this.plant;
    book.costPerHour = book.breachMw = book.tieCost = 0;
    for (const bidder of this.present) bidder.prepare?.();
    for (let t = 0; t < periods; t++) {
      book.reset();
      for (const bidder of this.holdingReserve) {
        bidder.offerWithReserve!(book, t);
        book.enter();
      }
      if (reserveMw[t]! > 0) book.markHolders();
      for (const bidder of this.offering) {
        bidder.offer!(book, t);
        book.enter();
      }
      const heldMw = this.gathering?.gather!(book, t) ?? 0;
      if (reserveMw[t]! > 0) book.holdBack(book.plant, reserveMw[t]! - heldMw);
      book.breach(Math.abs(this.clearing.clear!(book, t)));
      this.prices[t] = book.price;
      this.gathering?.share!(book, t);
      for (const bidder of this.present) bidder.accept(book, t);
    }
    const tieCost = (book.tieCost / TIE_WEIGHTS.discharge) * TIE_SHARE * this.priceCeiling * stepHours;
    return { cost: book.costPerHour * stepHours, tieCost, breachMw: book.breachMw };
  }

  /** A copy of the last run's schedule. */
  setpoints(): Setpoints {
    return join(this.bidders.map((bidder) => bidder.setpoints())) as Setpoints;
  }
}
