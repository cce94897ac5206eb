import { clamp, largest } from '../../../core/numbers.js';
import type { Bidder, Search } from '../../parts/bidding.js';
import type { Horizon } from '../../parts/horizon.js';
import type { OfferBook, Stall } from '../../parts/offer-book.js';
import { flowToReceive, receivedMw, type Place } from '../../parts/places.js';
import type { PlaceColumns } from './model.js';
import type { PlaceFlows } from './physics.js';

/** Offers the plant what the assets behind one place offer, as far as it can carry that, and at the price after losses. */
class Agent {
  readonly flowMw: Float64Array;
  /** Added to its prices, so that a link ramps ahead of need, or passes a bend where losses pay. */
  readonly priceShift: Float64Array;
  readonly isRampLimited: boolean;
  /** Whether the share that arrives changes within its range. */
  readonly isBent: boolean;
  /** The period's flow with no offer taken, and the flows that its limits and ramps allow. */
  baseMw = 0;
  lowMw = 0;
  highMw = 0;
  private firstOffer = 0;
  private lastOffer = 0;

  constructor(readonly place: Place) {
    const { floorMw, ceilingMw, riseMw, fallMw, lowestMw, highestMw, leastMw, mostMw } = place;
    this.flowMw = new Float64Array(floorMw.length);
    this.priceShift = new Float64Array(floorMw.length);
    const topMw = largest(ceilingMw.map((_, t) => Math.min(highestMw[t]!, mostMw[t]!)));
    const bottomMw = -largest(floorMw.map((_, t) => -Math.max(lowestMw[t]!, leastMw[t]!)));
    this.isRampLimited = riseMw.some((mw, t) => Math.min(mw, fallMw[t]!) < topMw - bottomMw);
    this.isBent = place.segments.some(({ fromMw }) => fromMw > bottomMw && fromMw < topMw);
  }

  open(book: OfferBook, stall: Stall, t: number): void {
    const { place } = this;
    this.baseMw = stall.floorMw - place.demandMw[t]!;
    // The first period's floor and ceiling already hold the ramps from `initialMw`.
    this.highMw = Math.min(place.ceilingMw[t]!, t > 0 ? this.flowMw[t - 1]! + place.riseMw[t]! : Infinity);
    const lowMw = Math.max(place.floorMw[t]!, t > 0 ? this.flowMw[t - 1]! - place.fallMw[t]! : -Infinity);
    book.breach(lowMw - this.highMw);
    this.lowMw = Math.min(lowMw, this.highMw);
  }

  offer(book: OfferBook, stall: Stall, t: number): void {
    const { place, baseMw } = this;
    const widthMw = book.widthOf(stall);
    book.breach(Math.max(baseMw - this.highMw, this.lowMw - baseMw - widthMw));
    const lowMw = (this.lowMw = clamp(baseMw, this.lowMw, this.highMw));
    const highMw = (this.highMw = clamp(baseMw + widthMw, lowMw, this.highMw));
    book.plant.floorMw += receivedMw(place, t, lowMw) + place.demandMw[t]!;
    this.firstOffer = book.count;
    for (let k = 0; k < place.segments.length && lowMw < highMw; k++) {
      const { fromMw, toMw, share } = place.segments[k]!;
      const startMw = Math.max(lowMw, fromMw);
      const endMw = Math.min(highMw, toMw);
      if (startMw < endMw) book.relay(stall, startMw - baseMw, endMw - baseMw, share, this.priceShift[t]!);
    }
    this.lastOffer = book.count;
  }

  /** The flow is the one that delivers what was taken, so the loss is the curve's even if a steeper part went first. */
  share(book: OfferBook, stall: Stall, t: number): void {
    let mw = receivedMw(this.place, t, this.lowMw);
    for (let offer = this.firstOffer; offer < this.lastOffer; offer++) mw += book.takenMw[offer]!;
    this.flowMw[t] = clamp(flowToReceive(this.place, t, mw), this.lowMw, this.highMw);
    book.take(stall, this.flowMw[t] - this.baseMw);
  }
}

function placeBidder({ places, periods, reserveMw }: Horizon): Bidder<PlaceFlows> {
  const agents = places.map((place) => new Agent(place));
  /** From 0, where places hold only the reserve that the rest of the plant cannot, to 1, where they hold all they can. */
  const reserveShare = new Float64Array(periods);
  const roomMw = new Float64Array(places.length);

  /** Keeps room for reserve in the places and in their assets, and returns how much. */
  function holdReserve(book: OfferBook, t: number): number {
    let totalMw = 0;
    agents.forEach(({ baseMw, lowMw, place }, index) => {
      const throughMw = place.highestMw[t]! - Math.max(baseMw, lowMw);
      totalMw += roomMw[index] = Math.max(0, Math.min(book.stalls[index]!.spareMw, throughMw));
    });
    const mostMw = Math.min(totalMw, reserveMw[t]!);
    const leastMw = clamp(reserveMw[t]! - book.plant.spareMw, 0, mostMw);
    const heldMw = leastMw + reserveShare[t]! * (mostMw - leastMw);
    agents.forEach((agent, index) => {
      const ownMw = heldMw > 0 ? (heldMw * roomMw[index]!) / totalMw : 0;
      if (ownMw > 0) book.holdBack(book.stalls[index]!, ownMw);
      agent.highMw = Math.min(agent.highMw, agent.place.highestMw[t]! - ownMw);
    });
    return heldMw;
  }

  return {
    count: agents.length,
    // The assets have counted their own, which a place can only lessen.
    capacityMw: (t) =>
      places.reduce((sum, place) => {
        const lostMw = place.mostMw[t]! - receivedMw(place, t, place.ceilingMw[t]!);
        return sum - (lostMw < Infinity ? lostMw : 0);
      }, 0),
    genes({ priceShift, prices }) {
      const lossesMayPay = prices.some((price) => price < 0);
      const ramped = agents.filter((agent) => agent.isRampLimited || (agent.isBent && lossesMayPay));
      const apply = ramped.map((agent) => (shifts: Float64Array) => agent.priceShift.set(shifts));
      const holds = reserveMw.some((mw) => mw > 0) && places.some((place) => place.isSteered);
      const shares = holds ? [(values: Float64Array) => reserveShare.set(values)] : [];
      return [
        { bits: 4, maxGenes: 100, valueOf: priceShift, apply },
        { bits: 4, maxGenes: 100, valueOf: (lean) => Math.min(1, 1.5 * Math.abs(lean)), apply: shares },
      ];
    },
    gather(book, t) {
      for (let index = 0; index < agents.length; index++) agents[index]!.open(book, book.stalls[index]!, t);
      const heldMw = reserveMw[t]! > 0 ? holdReserve(book, t) : 0;
      for (let index = 0; index < agents.length; index++) agents[index]!.offer(book, book.stalls[index]!, t);
      return heldMw;
    },
    share(book, t) {
      for (let index = 0; index < agents.length; index++) agents[index]!.share(book, book.stalls[index]!, t);
    },
    accept() {},
    setpoints: () => ({ placeMw: agents.map(({ flowMw }) => flowMw.slice()) }),
  };
}

export const placeSearch: Search<object, PlaceFlows, { places: PlaceColumns[] }> = {
  priceCeiling: () => 0,
  bidder: placeBidder,
  writeChoices({ places }, { placeMw }, values) {
    places.forEach(({ bends }, index) => {
      for (const { t, atMw, over, under } of bends) {
        const beyondMw = placeMw[index]![t]! - atMw;
        values[beyondMw > 0 ? over : under] = Math.abs(beyondMw);
      }
    });
  },
};
