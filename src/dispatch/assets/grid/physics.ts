import type { Physics } from '../../parts/behaviour.js';
import { perPeriodArray, plain } from '../../parts/horizon.js';
import { GRID_KEY, type CaseGrid } from './fields.js';

/** A flow g costs positionCostPerHour + (g − positionMw)·(g > positionMw ? buyPrice : sellPrice) an hour. */
export interface ResolvedGrid {
  /** False for an island: its limits are 0 and its schedule has no `grid` entry. */
  connected: boolean;
  importLimitMw: Float64Array;
  exportLimitMw: Float64Array;
  /** 0 unless a day-ahead position is given. It may lie outside the limits. */
  positionMw: Float64Array;
  positionCostPerHour: Float64Array;
  /** The day-ahead prices, or the imbalance prices when a position is given. `sellPrice` may be the higher one. */
  buyPrice: Float64Array;
  sellPrice: Float64Array;
}

export interface GridPlant {
  grid: ResolvedGrid;
}

export interface GridSetpoints {
  gridMw: Float64Array;
}

/** The prices of a deviation from the day-ahead position; the day-ahead prices when the grid states none. */
export function imbalancePrices(grid: CaseGrid, periods: number): { buy: Float64Array; sell: Float64Array } {
  const spread = grid.imbalanceSpread ?? 0;
  return {
    buy: perPeriodArray(grid.imbalanceBuyPrice ?? grid.buyPrice, periods).map((price) => price + spread),
    sell: perPeriodArray(grid.imbalanceSellPrice ?? grid.sellPrice, periods).map((price) => price - spread),
  };
}

export const gridPhysics: Physics<{ grid?: CaseGrid }, GridPlant, GridSetpoints> = {
  resolve({ grid }, timeline) {
    const dayAhead = { buy: timeline.values(grid?.buyPrice), sell: timeline.values(grid?.sellPrice) };
    const prices = grid?.positionMw === undefined ? dayAhead : imbalancePrices(grid, timeline.periods);
    const positionMw = timeline.values(grid?.positionMw);
    return {
      grid: {
        connected: grid !== undefined,
        importLimitMw: timeline.values(grid?.importLimitMw),
        exportLimitMw: timeline.values(grid?.exportLimitMw),
        positionMw,
        positionCostPerHour: positionMw.map((mw, t) => mw * (mw > 0 ? dayAhead.buy[t]! : dayAhead.sell[t]!)),
        buyPrice: prices.buy,
        sellPrice: prices.sell,
      },
    };
  },
  toSchedule: ({ grid }, { gridMw }) =>
    Object.fromEntries(grid.connected ? [[GRID_KEY, { powerMw: plain(gridMw) }]] : []),
  fromSchedule: ({ periods }, schedule) => ({ gridMw: perPeriodArray(schedule[GRID_KEY]?.powerMw ?? 0, periods) }),
};
