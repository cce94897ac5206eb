import { clamp, largest } from '../../../core/numbers.js';
import type { Bidder, Search } from '../../parts/bidding.js';
import type { Horizon } from '../../parts/horizon.js';
import type { OfferBook } from '../../parts/offer-book.js';
import type { Expression } from '../../parts/programme.js';
import type { GridPlant, GridSetpoints } from './physics.js';

/** Outweighs any price, so that a side on which the period balances always wins. */
const IMBALANCE_WEIGHT = 1e4;

/** The grid offers last and clears the book, because where selling pays more than buying it must try each side. */
function gridBidder(
  { grid, periods, stepHours, demandMw }: Horizon & GridPlant,
  priceCeiling: number,
): Bidder<GridSetpoints> {
  const { importLimitMw, exportLimitMw, buyPrice, sellPrice, positionMw } = grid;
  const powerMw = new Float64Array(periods);

  function clearSide(book: OfferBook, t: number, lowMw: number, highMw: number, price: number): number {
    const offer = book.offer(lowMw, highMw, price, 0);
    const shortMw = book.clear(demandMw[t]!);
    powerMw[t] = lowMw + book.takenMw[offer]!;
    return shortMw;
  }

  function clearUpTo(book: OfferBook, t: number, highMw: number): number {
    const lowMw = -exportLimitMw[t]!;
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
  }

  // A gene sets the import that a span keeps to. It goes higher only where nothing else can balance the period.
  const peaks = grid.peaks.map((span) => ({ ...span, aimMw: Infinity, reachedMw: 0 }));
  const peakAt = (t: number) => (peaks.length > 1 && t >= peaks[0]!.end ? peaks[1] : peaks[0]);

  return {
    count: 1,
    capacityMw: (t) => importLimitMw[t]!,
    genes({ setpoints }) {
      const apply = peaks.map((peak) => {
        const { first, end, paidMw } = peak;
        const [plainMw, limitMw] = [setpoints.gridMw, importLimitMw].map((mw) =>
          Math.max(paidMw, ...mw.subarray(first, end)),
        ) as [number, number];
        return (leans: Float64Array) => {
          const lean = leans[first]!;
          peak.aimMw = plainMw + (lean < 0 ? lean * (plainMw - paidMw) : lean ** 3 * (limitMw - plainMw));
        };
      });
      return [{ bits: 8, maxGenes: 0, valueOf: (lean) => lean, apply }];
    },
    clear(book, t) {
      const peak = peakAt(t);
      if (!peak) return clearUpTo(book, t, importLimitMw[t]!);
      if (t === peak.first) peak.reachedMw = peak.paidMw;
      const shortMw = clearUpTo(book, t, Math.min(importLimitMw[t]!, Math.max(peak.aimMw, peak.reachedMw)));
      const moreMw = clamp(shortMw, 0, importLimitMw[t]! - powerMw[t]!);
      powerMw[t]! += moreMw;
      return shortMw - moreMw;
    },
    accept(book, t) {
      const deviationMw = powerMw[t]! - positionMw[t]!;
      book.costPerHour += grid.positionCostPerHour[t]! + deviationMw * (deviationMw > 0 ? buyPrice[t]! : sellPrice[t]!);
      const peak = peakAt(t);
      if (!peak || powerMw[t]! <= peak.reachedMw) return;
      book.costPerHour += (peak.price * (powerMw[t]! - peak.reachedMw)) / stepHours;
      peak.reachedMw = powerMw[t]!;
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
