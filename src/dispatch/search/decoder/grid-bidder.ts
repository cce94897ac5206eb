import { clamp } from '../../../core/numbers.js';
import type { ResolvedCase, ResolvedGrid } from '../../plant/resolved.js';
import type { OfferBook } from './offer-book.js';

export const SELLING = -1;
export const EITHER_SIDE = 0;
export const BUYING = 1;

/** Outweighs any price, so that a side on which the period balances always wins. */
const IMBALANCE_WEIGHT = 1e4;

/** The grid offers last and clears the book, because where selling pays more than buying it must try each side. */
export class GridBidder {
  /** The side to take in such periods. */
  readonly side: Int8Array;
  readonly powerMw: Float64Array;
  /** The flow at which selling turns to buying. */
  readonly turnMw: Float64Array;
  private readonly grid: ResolvedGrid;

  constructor(
    plant: ResolvedCase,
    private readonly dearestPrice: number,
  ) {
    const grid = (this.grid = plant.grid);
    this.side = new Int8Array(plant.periods);
    this.powerMw = new Float64Array(plant.periods);
    this.turnMw = grid.positionMw.map((mw, t) => clamp(mw, -grid.exportLimitMw[t]!, grid.importLimitMw[t]!));
  }

  mustChooseSide(t: number): boolean {
    const { grid } = this;
    const turnMw = this.turnMw[t]!;
    return (
      grid.sellPrice[t]! > grid.buyPrice[t]! && turnMw > -grid.exportLimitMw[t]! && turnMw < grid.importLimitMw[t]!
    );
  }

  /** Returns the MW short (positive) or in surplus. */
  clear(book: OfferBook, t: number, demandMw: number): number {
    const { grid } = this;
    const lowMw = -grid.exportLimitMw[t]!;
    const turnMw = this.turnMw[t]!;
    if (!this.mustChooseSide(t)) {
      const first = book.offer(lowMw, turnMw, grid.sellPrice[t]!, 0);
      book.offer(0, grid.importLimitMw[t]! - turnMw, grid.buyPrice[t]!, 0);
      const shortMw = book.clear(demandMw);
      this.powerMw[t] = lowMw + book.takenMw[first]! + book.takenMw[first + 1]!;
      return shortMw;
    }
    if (this.side[t] !== EITHER_SIDE) return this.clearSide(book, t, demandMw, this.side[t]!);

    const weight = IMBALANCE_WEIGHT * this.dearestPrice;
    const selling = weight * Math.abs(this.clearSide(book, t, demandMw, SELLING)) + book.takenCost();
    book.withdraw(lowMw);
    const shortMw = this.clearSide(book, t, demandMw, BUYING);
    const buying = weight * Math.abs(shortMw) + book.takenCost() + (turnMw - lowMw) * grid.sellPrice[t]!;
    if (buying <= selling) return shortMw;
    book.withdraw(turnMw);
    return this.clearSide(book, t, demandMw, SELLING);
  }

  costPerHour(t: number): number {
    const { grid } = this;
    const deviationMw = this.powerMw[t]! - grid.positionMw[t]!;
    return grid.positionCostPerHour[t]! + deviationMw * (deviationMw > 0 ? grid.buyPrice[t]! : grid.sellPrice[t]!);
  }

  private clearSide(book: OfferBook, t: number, demandMw: number, side: number): number {
    const { grid } = this;
    const lowMw = side === BUYING ? this.turnMw[t]! : -grid.exportLimitMw[t]!;
    const offer =
      side === BUYING
        ? book.offer(lowMw, grid.importLimitMw[t]!, grid.buyPrice[t]!, 0)
        : book.offer(lowMw, this.turnMw[t]!, grid.sellPrice[t]!, 0);
    const shortMw = book.clear(demandMw);
    this.powerMw[t] = lowMw + book.takenMw[offer]!;
    return shortMw;
  }
}
