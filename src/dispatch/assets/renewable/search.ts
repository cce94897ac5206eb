import { clamp, largest, total } from '../../../core/numbers.js';
import type { Search } from '../../parts/bidding.js';
import type { Horizon } from '../../parts/horizon.js';
import type { OfferBook } from '../../parts/offer-book.js';
import { TIE_WEIGHTS } from '../../parts/programme.js';
import type { LinkPlant, ResolvedLink } from '../link/physics.js';
import type { RenewablePlant, RenewableSetpoints, ResolvedRenewable } from './physics.js';

/** Of one more MW delivered. */
const priceOf = (source: ResolvedRenewable) =>
  (source.operatingCost - source.curtailmentPenalty) / source.deliveredShare;

/** The wind farms and PV plants behind one link, or those behind none. Power is as delivered unless said otherwise. */
class Feeder {
  /** Added to its plants' prices, so that the link ramps ahead of need. */
  readonly priceShift: Float64Array;
  /** The most in each period from which every later limit can still be met. */
  readonly ceilingMw: Float64Array;
  readonly isRampLimited: boolean;
  /** Cheapest first, with the power that each sends. */
  private readonly plants: { source: ResolvedRenewable; price: number; sentMw: Float64Array; lowMw: number }[];
  private readonly share: number;
  private readonly riseMw: number;
  private readonly fallMw: Float64Array;
  private readonly initialMw: number | undefined;
  private deliveredMw = 0;
  private firstOffer = 0;

  /** `sentMw` has one array for each renewable of the case; the feeder writes to those of its own plants. */
  constructor(
    { renewables, periods }: Horizon & RenewablePlant,
    sentMw: Float64Array[],
    index: number,
    link?: ResolvedLink,
  ) {
    const share = (this.share = 1 - (link?.lossFraction ?? 0));
    this.plants = (link?.plants ?? [...renewables.keys()].filter((k) => renewables[k]!.link === index))
      .map((k) => ({ source: renewables[k]!, price: priceOf(renewables[k]!), sentMw: sentMw[k]!, lowMw: 0 }))
      .sort((a, b) => a.price - b.price);
    this.priceShift = new Float64Array(periods);
    this.riseMw = (link?.rampUpMw ?? Infinity) * share;
    this.fallMw = this.priceShift.map((_, t) => (link?.rampDownMw[t] ?? Infinity) * share);
    this.initialMw = link?.initialMw === undefined ? undefined : link.initialMw * share;
    const availableMw = (t: number) => total(this.plants.map(({ source }) => source.availableMw[t]!));
    const ceilingMw = this.priceShift.map((_, t) => share * Math.min(link?.capacityMw[t] ?? Infinity, availableMw(t)));
    const peakMw = largest(ceilingMw);
    this.isRampLimited = this.riseMw < peakMw || this.fallMw.some((mw) => mw < peakMw);
    for (let t = periods - 1; t > 0; t--)
      ceilingMw[t - 1] = Math.min(ceilingMw[t - 1]!, ceilingMw[t]! + this.fallMw[t]!);
    this.ceilingMw = ceilingMw;
  }

  offer(book: OfferBook, t: number): void {
    if (t === 0) this.deliveredMw = this.initialMw ?? 0;
    const isFree = t === 0 && this.initialMw === undefined;
    const highMw = Math.min(this.ceilingMw[t]!, isFree ? Infinity : this.deliveredMw + this.riseMw);
    const lowMw = clamp(this.deliveredMw - this.fallMw[t]!, 0, highMw);
    // Just ahead of other offers at the same price, so that a tie curtails nothing.
    const shift = this.priceShift[t]! - 2 * book.tieBreak;
    this.firstOffer = book.count;
    let cheaperMw = 0;
    for (const plant of this.plants) {
      const availableMw = plant.source.availableMw[t]! * this.share;
      plant.lowMw = clamp(lowMw - cheaperMw, 0, availableMw);
      book.offer(plant.lowMw, clamp(highMw - cheaperMw, 0, availableMw), plant.price + shift, 0);
      cheaperMw += availableMw;
    }
  }

  accept(book: OfferBook, t: number): number {
    let offer = this.firstOffer;
    let cost = 0;
    this.deliveredMw = 0;
    for (const { source, sentMw, lowMw } of this.plants) {
      const availableMw = source.availableMw[t]!;
      const mw = (sentMw[t] = clamp((lowMw + book.takenMw[offer++]!) / this.share, 0, availableMw));
      this.deliveredMw += mw * this.share;
      cost += source.operatingCost * mw + source.curtailmentPenalty * (availableMw - mw);
      book.tieCost += TIE_WEIGHTS.curtailment * (availableMw - mw);
    }
    return cost;
  }
}

export const renewableSearch: Search<RenewablePlant & LinkPlant, RenewableSetpoints, unknown> = {
  priceCeiling: ({ renewables }) => largest(renewables.map((source) => Math.abs(priceOf(source)))),
  bidder(plant) {
    const sentMw = plant.renewables.map(() => new Float64Array(plant.periods));
    const feeders = plant.links.map((link, index) => new Feeder(plant, sentMw, index, link));
    if (plant.renewables.some(({ link }) => link < 0)) feeders.unshift(new Feeder(plant, sentMw, -1));
    return {
      count: sentMw.length,
      capacityMw: (t) => total(feeders.map(({ ceilingMw }) => ceilingMw[t]!)),
      genes({ priceShift }) {
        const ramped = feeders.filter((feeder) => feeder.isRampLimited);
        const apply = ramped.map((feeder) => (shifts: Float64Array) => feeder.priceShift.set(shifts));
        return [{ bits: 4, maxGenes: 100, valueOf: priceShift, apply }];
      },
      offer(book, t) {
        for (const feeder of feeders) feeder.offer(book, t);
      },
      accept(book, t) {
        let cost = 0;
        for (const feeder of feeders) cost += feeder.accept(book, t);
        book.costPerHour += cost;
      },
      setpoints: () => ({ renewableMw: sentMw.map((mw) => mw.slice()) }),
    };
  },
};
