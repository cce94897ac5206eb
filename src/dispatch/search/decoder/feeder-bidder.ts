import { clamp } from '../../../core/numbers.js';
import type { ResolvedCase, ResolvedLink, ResolvedRenewable } from '../../plant/resolved.js';
import { largest, total } from '../numbers.js';
import type { OfferBook } from './offer-book.js';

export interface FeederPlant {
  source: ResolvedRenewable;
  /** Of one more MW delivered. */
  price: number;
  /** As sent, before losses. */
  powerMw: Float64Array;
  lowMw: number;
}

/** The wind farms and PV plants behind one link, or those behind none. Power is as delivered unless said otherwise. */
export class FeederBidder {
  /** Cheapest first. */
  readonly plants: FeederPlant[];
  readonly targetMw: Float64Array;
  /** Added to its plants' prices, so that the link ramps ahead of need. */
  readonly priceOffset: Float64Array;
  /** The most in each period from which every later limit can still be met. */
  readonly ceilingMw: Float64Array;
  readonly share: number;
  readonly riseMw: number;
  readonly fallMw: Float64Array;
  readonly initialMw: number | undefined;
  /** Whether ramp limits tie its periods together. */
  readonly needsPlan: boolean;
  private deliveredMw = 0;
  private lowMw = 0;
  private firstOffer = 0;
  private isHeld = false;

  /** `outputs` has one array for each renewable of the case; this feeder writes to those of its own plants. */
  constructor(link: ResolvedLink, plant: ResolvedCase, outputs: Float64Array[]) {
    const share = (this.share = link.deliveredShare);
    this.plants = link.plants
      .map((index) => {
        const source = plant.renewables[index]!;
        const price = (source.operatingCost - source.curtailmentPenalty) / share;
        return { source, price, powerMw: outputs[index]!, lowMw: 0 };
      })
      .sort((a, b) => a.price - b.price);
    this.targetMw = new Float64Array(plant.periods);
    this.priceOffset = new Float64Array(plant.periods);
    this.riseMw = link.rampUpMw * share;
    this.fallMw = link.rampDownMw.map((mw) => mw * share);
    this.initialMw = link.initialMw === undefined ? undefined : link.initialMw * share;
    const ceilingMw = (this.ceilingMw = link.capacityMw.map(
      (capacityMw, t) => share * Math.min(capacityMw, total(this.plants.map(({ source }) => source.availableMw[t]!))),
    ));
    const peakMw = largest(ceilingMw);
    this.needsPlan = this.riseMw < peakMw || this.fallMw.some((mw) => mw < peakMw);
    for (let t = plant.periods - 1; t > 0; t--) {
      ceilingMw[t - 1] = Math.min(ceilingMw[t - 1]!, ceilingMw[t]! + this.fallMw[t]!);
    }
  }

  offer(book: OfferBook, t: number, firm: boolean): void {
    const previousMw = t === 0 ? this.initialMw : this.deliveredMw;
    const highMw = Math.min(this.ceilingMw[t]!, (previousMw ?? Infinity) + this.riseMw);
    const lowMw = (this.lowMw = clamp((previousMw ?? 0) - this.fallMw[t]!, 0, highMw));
    this.isHeld = firm && this.needsPlan;
    this.firstOffer = book.count;
    if (this.isHeld) {
      book.hold(lowMw, highMw, this.targetMw[t]!);
      return;
    }
    const offset = firm ? 0 : this.priceOffset[t]!;
    let cheaperMw = 0;
    for (const plant of this.plants) {
      const availableMw = plant.source.availableMw[t]! * this.share;
      plant.lowMw = clamp(lowMw - cheaperMw, 0, availableMw);
      book.offer(plant.lowMw, clamp(highMw - cheaperMw, 0, availableMw), plant.price + offset, 0);
      cheaperMw += availableMw;
    }
  }

  /** Records what the book took, and returns its cost per hour. */
  settle(book: OfferBook, t: number): number {
    let offer = this.firstOffer;
    const heldMw = this.isHeld ? this.lowMw + book.takenMw[offer]! + book.takenMw[offer + 1]! : 0;
    let deliveredMw = 0;
    let cost = 0;
    for (const { source, powerMw, lowMw } of this.plants) {
      const availableMw = source.availableMw[t]!;
      const wantedMw = this.isHeld ? heldMw - deliveredMw : lowMw + book.takenMw[offer++]!;
      const sentMw = (powerMw[t] = clamp(wantedMw / this.share, 0, availableMw));
      deliveredMw += sentMw * this.share;
      cost += source.operatingCost * sentMw + source.curtailmentPenalty * (availableMw - sentMw);
    }
    this.deliveredMw = deliveredMw;
    return cost;
  }
}

/** The case's links, and one more without limits or losses for the plants that name none. */
export function feederLinks(plant: ResolvedCase): ResolvedLink[] {
  const unlimited = new Float64Array(plant.periods).fill(Infinity);
  const direct: ResolvedLink = {
    key: '',
    out: new Uint8Array(plant.periods),
    capacityMw: unlimited,
    deliveredShare: 1,
    lossFraction: 0,
    availableMw: new Float64Array(),
    plants: [...plant.renewables.keys()].filter((index) => plant.renewables[index]!.link < 0),
    rampUpMw: Infinity,
    rampDownMw: unlimited,
    initialMw: undefined,
  };
  return [...plant.links, direct].filter((link) => link.plants.length > 0);
}
