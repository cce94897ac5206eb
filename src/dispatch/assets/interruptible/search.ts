import { largest, total } from '../../../core/numbers.js';
import type { Search } from '../../parts/bidding.js';
import { interruptibleMw, type InterruptiblePlant, type InterruptibleSetpoints } from './physics.js';

export const interruptibleSearch: Search<InterruptiblePlant, InterruptibleSetpoints, unknown> = {
  priceCeiling: ({ interruptibleLoads }) => largest(interruptibleLoads.map((load) => Math.abs(load.compensation))),
  bidder(plant) {
    const { periods, dayOfPeriod, stepHours } = plant;
    const bids = plant.interruptibleLoads.map((load) => ({
      load,
      /** Added to its compensation, so that it saves a daily allowance for dearer hours. */
      priceShift: new Float64Array(periods),
      powerMw: new Float64Array(periods),
      leftMwh: Infinity,
    }));
    let firstOffer = 0;
    return {
      count: bids.length,
      capacityMw: (t) => total(bids.map(({ load }) => load.maxInterruptionMw[t]!)),
      genes({ priceShift }) {
        const capped = bids.filter(({ load }) => load.dailyLimitMwh);
        const apply = capped.map((bid) => (shifts: Float64Array) => bid.priceShift.set(shifts));
        return [{ bits: 4, maxGenes: 100, valueOf: priceShift, apply }];
      },
      offer(book, t) {
        firstOffer = book.count;
        for (const bid of bids) {
          const { dailyLimitMwh, maxInterruptionMw, compensation } = bid.load;
          if (dailyLimitMwh && (t === 0 || dayOfPeriod[t] !== dayOfPeriod[t - 1])) {
            bid.leftMwh = dailyLimitMwh[dayOfPeriod[t]!]!;
          }
          const highMw = Math.min(maxInterruptionMw[t]!, Math.max(0, bid.leftMwh) / stepHours);
          book.offer(0, highMw, compensation + bid.priceShift[t]!, 0);
        }
        book.limit(firstOffer, interruptibleMw(plant, t));
      },
      accept(book, t) {
        let cost = 0;
        let offer = firstOffer;
        for (const bid of bids) {
          const mw = (bid.powerMw[t] = book.takenMw[offer++]!);
          bid.leftMwh -= mw * stepHours;
          cost += mw * bid.load.compensation;
        }
        book.costPerHour += cost;
      },
      setpoints: () => ({ interruptedMw: bids.map(({ powerMw }) => powerMw.slice()) }),
    };
  },
};
