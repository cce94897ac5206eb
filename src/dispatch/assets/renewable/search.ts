import { clamp, largest, total } from '../../../core/numbers.js';
import type { Search } from '../../parts/bidding.js';
import { TIE_WEIGHTS } from '../../parts/programme.js';
import { marginalCost, type RenewablePlant, type RenewableSetpoints } from './physics.js';

export const renewableSearch: Search<RenewablePlant, RenewableSetpoints, unknown> = {
  priceCeiling: ({ renewables }) => largest(renewables.map((source) => Math.abs(marginalCost(source)))),
  bidder({ renewables, periods }) {
    const powerMw = renewables.map(() => new Float64Array(periods));
    let firstOffer = 0;
    return {
      count: renewables.length,
      capacityMw: (t) => total(renewables.map(({ availableMw }) => availableMw[t]!)),
      offer(book, t) {
        firstOffer = book.count;
        for (const source of renewables) {
          book.enter(source.key);
          // Just ahead of other offers at the same price, so that a tie curtails nothing.
          book.offer(source.leastMw[t]!, source.availableMw[t]!, marginalCost(source) - 2 * book.tieBreak, 0);
        }
      },
      accept(book, t) {
        let cost = 0;
        for (let index = 0; index < renewables.length; index++) {
          const source = renewables[index]!;
          const availableMw = source.availableMw[t]!;
          const mw = clamp(source.leastMw[t]! + book.takenMw[firstOffer + index]!, 0, availableMw);
          powerMw[index]![t] = mw;
          cost += source.operatingCost * mw + source.curtailmentPenalty * (availableMw - mw);
          book.tieCost += TIE_WEIGHTS.curtailment * (availableMw - mw);
        }
        book.costPerHour += cost;
      },
      setpoints: () => ({ renewableMw: powerMw.map((mw) => mw.slice()) }),
    };
  },
};
