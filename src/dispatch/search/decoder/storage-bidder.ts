import type { ResolvedCase, ResolvedStorage } from '../../plant/resolved.js';
import type { OfferBook } from './offer-book.js';

/**
 * Energy is counted as drawn from the cells since the start, in MW × periods, so that it rises with the power given
 * and the step length drops out.
 */
export class StorageBidder {
  /** Discharge less charge, as is `powerMw`. */
  readonly targetMw: Float64Array;
  readonly powerMw: Float64Array;
  /** Bounds on the energy drawn by the end of each period, narrowed so that every later bound stays within reach. */
  readonly leastDrawn: Float64Array;
  readonly mostDrawn: Float64Array;
  /** The energy drawn at which no reserve is left. */
  readonly drawnAtFloor: number;
  /** How far its own limits clashed in the last period offered. */
  clashMw = 0;
  private drawn = 0;
  private lowMw = 0;
  private firstOffer = 0;

  constructor(
    readonly unit: ResolvedStorage,
    plant: ResolvedCase,
  ) {
    const drawnAt = (energyMwh: number) => (unit.initialMwh - energyMwh) / plant.stepHours;
    this.targetMw = new Float64Array(plant.periods);
    this.powerMw = new Float64Array(plant.periods);
    this.drawnAtFloor = drawnAt(unit.floorMwh);
    const least = (this.leastDrawn = unit.maxMwh.map(drawnAt));
    const most = (this.mostDrawn = unit.minMwh.map(drawnAt));
    for (let t = plant.periods - 1; t > 0; t--) {
      least[t - 1] = Math.max(least[t - 1]!, least[t]! - this.drawFor(unit.maxDischargeMw[t]!));
      most[t - 1] = Math.min(most[t - 1]!, most[t]! - this.drawFor(-unit.maxChargeMw[t]!));
    }
  }

  drawFor(powerMw: number): number {
    return powerMw > 0 ? powerMw / this.unit.dischargeEfficiency : powerMw * this.unit.chargeEfficiency;
  }

  powerFor(draw: number): number {
    return draw > 0 ? draw * this.unit.dischargeEfficiency : draw / this.unit.chargeEfficiency;
  }

  /** The most it could give in period `t` after drawing `drawn`; what it does not give of this is its reserve. */
  reachMw(t: number, drawn: number): number {
    return Math.min(this.unit.maxDischargeMw[t]!, (this.drawnAtFloor - drawn) * this.unit.dischargeEfficiency);
  }

  /** Returns its reach. */
  offer(book: OfferBook, t: number): number {
    const { unit } = this;
    if (t === 0) this.drawn = 0;
    const lowMw = Math.max(-unit.maxChargeMw[t]!, this.powerFor(this.leastDrawn[t]! - this.drawn));
    const highMw = Math.min(unit.maxDischargeMw[t]!, this.powerFor(this.mostDrawn[t]! - this.drawn));
    this.clashMw = Math.max(0, lowMw - highMw);
    this.lowMw = Math.min(lowMw, unit.maxDischargeMw[t]!);
    this.firstOffer = book.hold(this.lowMw, Math.max(this.lowMw, highMw), this.targetMw[t]!);
    return this.reachMw(t, this.drawn);
  }

  /** Records what the book took, and returns its cost per hour. */
  settle(book: OfferBook, t: number): number {
    const mw = this.lowMw + book.takenMw[this.firstOffer]! + book.takenMw[this.firstOffer + 1]!;
    this.powerMw[t] = mw;
    this.drawn += this.drawFor(mw);
    return mw > 0 ? mw * this.unit.dischargeCost : -mw * this.unit.chargeCost;
  }
}
