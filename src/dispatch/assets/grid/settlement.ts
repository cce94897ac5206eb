import type { Settlement } from '../../parts/behaviour.js';
import { largestSize, Lever, type Day, type Group, type Offer } from '../../parts/play.js';
import { GRID_KEY } from './fields.js';
import type { GridPlant, GridSetpoints } from './physics.js';

/** Offers at the imbalance prices that the plan expected, since the true ones are published afterwards. */
function group({ actual, played, firstPeriod, forecast, planned }: Day<GridPlant, GridSetpoints>, t: number): Group {
  const { importLimitMw, exportLimitMw, positionMw } = actual.grid;
  const planT = t - firstPeriod;
  const flow = new Lever(planned.gridMw[planT]!, -exportLimitMw[t]!, importLimitMw[t]!);
  const [buy, sell] = [forecast.grid.buyPrice[planT]!, forecast.grid.sellPrice[planT]!];
  return {
    key: GRID_KEY,
    suppliedMw: flow.mw,
    offers: (direction) => {
      const toPositionMw = Math.max(0, direction * (flow.within(positionMw[t]!) - flow.mw));
      const offer = (mw: number, price: number): Offer[] => {
        const take = (wantedMw: number) => flow.move(direction, Math.min(wantedMw, mw));
        return mw > 0 ? [{ price, beforeGrid: 'isGrid', turn: 1, take }] : [];
      };
      return [
        ...offer(toPositionMw, direction > 0 ? sell : buy),
        ...offer(flow.roomMw(direction) - toPositionMw, direction > 0 ? buy : sell),
      ];
    },
    commit: () => (played.gridMw[t] = flow.mw),
  };
}

export const gridSettlement: Settlement<object, GridPlant, GridSetpoints> = {
  follow: (day) => ({ group: (t) => group(day, t) }),
  dearestPrice: ({ grid }) => Math.max(largestSize(grid.buyPrice), largestSize(grid.sellPrice)),
};
