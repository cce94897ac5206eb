import { clamp, largest } from '../../../core/numbers.js';
import type { Bidder, Search } from '../../parts/bidding.js';
import type { Horizon } from '../../parts/horizon.js';
import type { OfferBook } from '../../parts/offer-book.js';
import type { Expression } from '../../parts/programme.js';
import type { GridPlant, GridSetpoints } from './physics.js';

/** Outweighs any price, so that a side on which the period balances always wins. */
const IMBALANCE_WEIGHT = 1e4;

/** The grid offers last and clears the book, because where selling pays more than buying it must try each side. */
function gridBidder({ grid, periods, demandMw }: Horizon & GridPlant, priceCeiling: number): Bidder<GridSetpoints> {
  const { importLimitMw, exportLimitMw, buyPrice, sellPrice, positionMw } = grid;
  const powerMw = new Float64Array(periods);

  function clearSide(book: OfferBook, t: number, lowMw: number, highMw: number, price: number): number {
    const offer = book.offer(lowMw, highMw, price, 0);
    const shortMw = book.clear(demandMw[t]!);
    powerMw[t] = lowMw + book.takenMw[offer]!;
    return shortMw;
  }

  return {
    count: 1,
    capacityMw: (t) => importLimitMw[t]!,
    clear(book, t) {
      const lowMw = -exportLimitMw[t]!;
      const highMw = importLimitMw[t]!;
      const turnMw = clamp(positionMw[t]!, lowMw, highMw);
      if (sellPrice[t]! <= buyPrice[t]! || turnMw === lowMw || turnMw === highMw) {
        const selling = book.offer(lowMw, turnMw, sellPrice[t]!, 0);
        const shortMw = clearSide(book, t, 0, highMw - turnMw, buyPrice[t]!);
        powerMw[t]! += lowMw + book.takenMw[selling]!;
        return shortMw;
      }
      const weight = IMBALANCE_WEIGHT * priceCeiling;
      const selling = weight * Math.abs(clearSide(book, t, lowMw, turnMw, sellPrice[t]!)) + book.takenCost();
      book.withdraw(lowMw);
      const shortMw = clearSide(book, t, turnMw, highMw, buyPrice[t]!);
      if (weight * Math.abs(shortMw) + book.takenCost() + (turnMw - lowMw) * sellPrice[t]! <= selling) return shortMw;
      book.withdraw(turnMw);
      return clearSide(book, t, lowMw, turnMw, sellPrice[t]!);
    },
    accept(book, t) {
      const deviationMw = powerMw[t]! - positionMw[t]!;
      book.costPerHour += grid.positionCostPerHour[t]! + deviationMw * (deviationMw > 0 ? buyPrice[t]! : sellPrice[t]!);
    },
    setpoints: () => ({ gridMw: powerMw.slice() }),
  };
}

export const gridSearch: Search<GridPlant, GridSetpoints, { gridMw: Expression[] }> = {
  priceCeiling: ({ grid }) => largest([...grid.buyPrice, ...grid.sellPrice].map(Math.abs)),
  bidder: gridBidder,
  writeChoices(model, { gridMw }, values) {
    model.gridMw.forEach(({ columns: [above, below], constant }, t) => {
      values[gridMw[t]! > constant ? above! : below!] = Math.abs(gridMw[t]! - constant);
    });
  },
};
