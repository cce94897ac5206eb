import { clamp, largest, total } from '../../../core/numbers.js';
import type { Search } from '../../parts/bidding.js';
import { TIE_WEIGHTS } from '../../parts/programme.js';
import { reachableBounds, type ShiftablePlant, type ShiftableSetpoints } from './physics.js';

/** A gene within this share of either end asks for the limit. */
const FULL_BAND = 0.15;

/** Each load keeps to the power that its genes ask for, unless its deadlines or the period's balance forbid it. */
export const shiftableSearch: Search<ShiftablePlant, ShiftableSetpoints, unknown> = {
  priceCeiling: ({ shiftableLoads }) => largest(shiftableLoads.map((load) => load.compensation)),
  bidder({ shiftableLoads, periods, stepHours }) {
    const bids = shiftableLoads.map((load) => ({
      load,
      ...reachableBounds(load, stepHours),
      targetMw: load.demandMw.slice(),
      powerMw: new Float64Array(periods),
      owedMwh: 0,
      mostMw: 0,
      firstOffer: 0,
    }));
    return {
      count: bids.length,
      capacityMw: (t) => -total(shiftableLoads.map((load) => load.demandMw[t]!)),
      genes() {
        const apply = bids.map(({ load: { demandMw, minMw, maxMw }, targetMw }) => (shares: Float64Array) => {
          for (let t = 0; t < periods; t++) {
            targetMw[t] = demandMw[t]! + Math.abs(shares[t]!) * ((shares[t]! > 0 ? maxMw : minMw)[t]! - demandMw[t]!);
          }
        });
        return [{ bits: 6, maxGenes: 100, valueOf: (lean) => clamp(lean / (1 - FULL_BAND), -1, 1), apply }];
      },
      offer(book, t) {
        for (const bid of bids) {
          const { demandMw, minMw, maxMw, initialOwedMwh } = bid.load;
          if (t === 0) bid.owedMwh = initialOwedMwh;
          const clearingMw = demandMw[t]! + bid.owedMwh / stepHours;
          const leastMw = clamp(clearingMw - bid.highMwh[t]! / stepHours, minMw[t]!, maxMw[t]!);
          bid.mostMw = clamp(clearingMw - bid.lowMwh[t]! / stepHours, leastMw, maxMw[t]!);
          book.enter(bid.load.key);
          bid.firstOffer = book.hold(-bid.mostMw, -leastMw, -bid.targetMw[t]!);
        }
      },
      accept(book, t) {
        for (const bid of bids) {
          bid.powerMw[t] = bid.mostMw - book.takenMw[bid.firstOffer]! - book.takenMw[bid.firstOffer + 1]!;
          const belowMw = bid.load.demandMw[t]! - bid.powerMw[t];
          bid.owedMwh += belowMw * stepHours;
          if (belowMw <= 0) continue;
          book.costPerHour += belowMw * bid.load.compensation;
          book.tieCost += belowMw * TIE_WEIGHTS.charge;
        }
      },
      setpoints: () => ({ shiftableMw: bids.map(({ powerMw }) => powerMw.slice()) }),
    };
  },
};
