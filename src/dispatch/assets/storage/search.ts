import { clamp, largest, total } from '../../../core/numbers.js';
import type { Search } from '../../parts/bidding.js';
import type { OfferBook } from '../../parts/offer-book.js';
import { TIE_WEIGHTS } from '../../parts/programme.js';
import type { StorageColumns } from './model.js';
import {
  cycleRoomMw,
  energyAfter,
  energyBefore,
  powerToReach,
  reserveReachMw,
  type ResolvedStorage,
  type StoragePlant,
  type StorageSetpoints,
} from './physics.js';

/** A gene within this share of either end asks for full power. */
const FULL_BAND = 0.15;

/** Keeps to the power that its genes ask for, unless the period cannot balance. */
class StorageBid {
  /** Discharge less charge. */
  readonly powerMw: Float64Array;
  private readonly targetMw: Float64Array;
  /** At the end of each period, narrowed so that every later bound stays within reach. */
  private readonly minMwh: Float64Array;
  private readonly maxMwh: Float64Array;
  private energyMwh = 0;
  private cycleRoomMw = Infinity;
  private lowMw = 0;
  private firstOffer = 0;

  constructor(
    readonly unit: ResolvedStorage,
    private readonly stepHours: number,
  ) {
    const [minMwh, maxMwh] = ([this.minMwh, this.maxMwh] = [unit.minMwh.slice(), unit.maxMwh.slice()]);
    this.powerMw = new Float64Array(minMwh.length);
    this.targetMw = new Float64Array(minMwh.length);
    for (let t = minMwh.length - 1; t > 0; t--) {
      minMwh[t - 1] = Math.max(minMwh[t - 1]!, energyBefore(unit, t, minMwh[t]!, -unit.maxChargeMw[t]!));
      maxMwh[t - 1] = Math.min(maxMwh[t - 1]!, energyBefore(unit, t, maxMwh[t]!, unit.maxDischargeMw[t]!));
    }
  }

  aim(shares: Float64Array): void {
    const { maxChargeMw, maxDischargeMw } = this.unit;
    for (let t = 0; t < shares.length; t++) {
      this.targetMw[t] = shares[t]! * (shares[t]! > 0 ? maxDischargeMw[t]! : maxChargeMw[t]!);
    }
  }

  /** Returns its reach. */
  offer(book: OfferBook, t: number): number {
    const { unit } = this;
    book.enter(unit.key);
    const energyMwh = t === 0 ? (this.energyMwh = unit.initialMwh) : this.energyMwh;
    const lowMw = Math.max(-unit.maxChargeMw[t]!, powerToReach(unit, t, energyMwh, this.maxMwh[t]!));
    const days = unit.cycleLimit?.dayOfPeriod;
    if (days && (t === 0 || days[t] !== days[t - 1])) this.cycleRoomMw = cycleRoomMw(unit, t, this.powerMw);
    const mostMw = Math.min(unit.maxDischargeMw[t]!, this.cycleRoomMw);
    const highMw = Math.min(mostMw, powerToReach(unit, t, energyMwh, this.minMwh[t]!));
    book.breach(lowMw - highMw);
    this.lowMw = Math.min(lowMw, mostMw);
    this.firstOffer = book.hold(this.lowMw, Math.max(this.lowMw, highMw), this.targetMw[t]!);
    return reserveReachMw(unit, t, energyMwh);
  }

  accept(book: OfferBook, t: number): number {
    const mw = (this.powerMw[t] = this.lowMw + book.takenMw[this.firstOffer]! + book.takenMw[this.firstOffer + 1]!);
    this.energyMwh = energyAfter(this.unit, t, this.energyMwh, mw);
    if (mw > 0) this.cycleRoomMw = Math.max(0, this.cycleRoomMw - mw);
    book.tieCost += mw * (mw > 0 ? TIE_WEIGHTS.discharge : -TIE_WEIGHTS.charge);
    const { chargeCost, dischargeCost, target, finalEnergyValue, initialMwh } = this.unit;
    let costPerHour = mw * (mw > 0 ? dischargeCost : -chargeCost);
    if (target) costPerHour += target.price * Math.max(0, target.mwh[t]! - this.energyMwh);
    if (t === this.powerMw.length - 1)
      costPerHour -= (finalEnergyValue * (this.energyMwh - initialMwh)) / this.stepHours;
    return costPerHour;
  }
}

export const storageSearch: Search<StoragePlant, StorageSetpoints, StorageColumns> = {
  priceCeiling: ({ storageUnits }) => largest(storageUnits.map((unit) => unit.chargeCost + unit.dischargeCost)),
  bidder({ storageUnits, stepHours }) {
    const bids = storageUnits.map((unit) => new StorageBid(unit, stepHours));
    return {
      count: bids.length,
      capacityMw: (t) => total(storageUnits.map((unit) => unit.maxDischargeMw[t]!)),
      genes() {
        const apply = bids.map((bid) => (shares: Float64Array) => bid.aim(shares));
        return [{ bits: 6, maxGenes: 100, valueOf: (lean) => clamp(lean / (1 - FULL_BAND), -1, 1), apply }];
      },
      offerWithReserve(book, t) {
        for (const bid of bids) if (bid.unit.holdsReserve[t]) book.reachMw += bid.offer(book, t);
      },
      offer(book, t) {
        for (const bid of bids) if (!bid.unit.holdsReserve[t]) bid.offer(book, t);
      },
      accept(book, t) {
        let cost = 0;
        for (const bid of bids) cost += bid.accept(book, t);
        book.costPerHour += cost;
      },
      setpoints: () => ({ storageMw: bids.map(({ powerMw }) => powerMw.slice()) }),
    };
  },
  writeChoices({ stores }, { storageMw }, values) {
    stores.forEach(({ charge, discharge }, index) =>
      storageMw[index]!.forEach((mw, t) => (values[mw > 0 ? discharge[t]! : charge[t]!] = Math.abs(mw))),
    );
  },
};
