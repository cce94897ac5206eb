import { total } from '../../../core/numbers.js';
import type { Search } from '../../parts/bidding.js';
import { eachPeriod } from '../../parts/horizon.js';
import { reservePhysics, type ReservePlant, type ReserveSetpoints } from './physics.js';

/** Genes carry no reserve; the polish chooses it. A decoded schedule offers none, and so misses every award. */
export const reserveSearch: Search<ReservePlant, ReserveSetpoints, object> = {
  priceCeiling: () => 0,
  bidder(plant) {
    const boundMw = eachPeriod(plant, (t) => total(plant.reserveProducts.map(({ fixedMw }) => fixedMw[t] ?? 0)));
    return {
      count: Number(boundMw.some((mw) => mw > 0)),
      capacityMw: () => 0,
      accept: (book, t) => book.breach(boundMw[t]!),
      setpoints: () => reservePhysics.fromSchedule(plant, {}),
    };
  },
};
