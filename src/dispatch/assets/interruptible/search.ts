import { largest, total } from '../../../core/numbers.js';
import type { Search } from '../../parts/bidding.js';
import { groupByPlace } from '../../parts/places.js';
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
      offer: 0,
    }));
    const groups = groupByPlace(plant, plant.interruptibleLoads).map((group) => group.map((index) => bids[index]!));
    const limitsMw = groups.map(([first]) => plant.demandMw.map((_, t) => interruptibleMw(plant, first!.load.key, t)));
    return {
      count: bids.length,
      capacityMw: (t) => total(bids.map(({ load }) => load.maxInterruptionMw[t]!)),
      genes({ priceShift }) {
        const capped = bids.filter(({ load }) => load.dailyLimitMwh);
        const apply = capped.map((bid) => (shifts: Float64Array) => bid.priceShift.set(shifts));
        return [{ bits: 4, maxGenes: 100, valueOf: priceShift, apply }];
      },
      offer(book, t) {
        for (let index = 0; index < groups.length; index++) {
          const group = groups[index]!;
          book.enter(group[0]!.load.key);
          for (const bid of group) {
            const { dailyLimitMwh, maxInterruptionMw, compensation } = bid.load;
            if (dailyLimitMwh && (t === 0 || dayOfPeriod[t] !== dayOfPeriod[t - 1])) {
              bid.leftMwh = dailyLimitMwh[dayOfPeriod[t]!]!;
            }
            const highMw = Math.min(maxInterruptionMw[t]!, Math.max(0, bid.leftMwh) / stepHours);
            bid.offer = book.offer(0, highMw, compensation + bid.priceShift[t]!, 0);
          }
          book.limit(group[0]!.offer, limitsMw[index]![t]!);
        }
      },
      accept(book, t) {
        let cost = 0;
        for (const bid of bids) {
          const mw = (bid.powerMw[t] = book.takenMw[bid.offer]!);
          bid.leftMwh -= mw * stepHours;
          cost += mw * bid.load.compensation;
        }
        book.costPerHour += cost;
      },
      setpoints: () => ({ interruptedMw: bids.map(({ powerMw }) => powerMw.slice()) }),
    };
  },
};
