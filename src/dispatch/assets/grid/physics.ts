import { quantity } from '../../fields/rules.js';
import type { Carry, Physics } from '../../parts/behaviour.js';
import { perPeriodArray, plain, Timeline } from '../../parts/horizon.js';
import { GRID_KEY, type CaseGrid } from './fields.js';

/** The periods from `first` up to `end`, whose highest import costs `price` for each MW above `paidMw`. */
export interface PeakSpan {
  first: number;
  end: number;
  paidMw: number;
  price: number;
}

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
  /** They cover the horizon in order; none without a peak price. */
  peaks: PeakSpan[];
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

function resolvePeaks(
  { peakPrice: price, peakSoFarMw = 0, nextMonthPeakMw }: CaseGrid,
  timeline: Timeline,
): PeakSpan[] {
  if (!price) return [];
  const { periods } = timeline;
  const turn = nextMonthPeakMw === undefined ? periods : Math.min(periods, timeline.nextMonth());
  return [
    { first: 0, end: turn, paidMw: peakSoFarMw, price },
    { first: turn, end: periods, paidMw: nextMonthPeakMw ?? 0, price },
  ].filter(({ first, end }) => first < end);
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
        peaks: grid ? resolvePeaks(grid, timeline) : [],
      },
    };
  },
  toSchedule: ({ grid }, { gridMw }) =>
    Object.fromEntries(grid.connected ? [[GRID_KEY, { powerMw: plain(gridMw) }]] : []),
  fromSchedule: ({ periods }, schedule) => ({ gridMw: perPeriodArray(schedule[GRID_KEY]?.powerMw ?? 0, periods) }),
};

export const gridCarry: Carry<CaseGrid, { peakSoFarMw?: number }> = {
  fields: { peakSoFarMw: quantity.optional() },
  initial: ({ peakPrice, peakSoFarMw = 0 }) => (peakPrice === undefined ? {} : { peakSoFarMw }),
  reached({ peakPrice, peakSoFarMw = 0, nextMonthPeakMw }, schedule, period, caseFile) {
    if (peakPrice === undefined) return {};
    const turn = new Timeline({ ...caseFile, periods: period }).nextMonth();
    const flowMw = schedule[GRID_KEY]!.powerMw!;
    // Without `nextMonthPeakMw` one charge holds to the end of the horizon.
    const goesOn = period < turn || (nextMonthPeakMw === undefined && period < flowMw.length);
    const [first, paidMw] = goesOn ? [0, peakSoFarMw] : [turn, nextMonthPeakMw ?? 0];
    return { peakSoFarMw: Math.max(paidMw, ...flowMw.slice(first, period)) };
  },
  resumed: (grid, { peakSoFarMw }) => (peakSoFarMw === undefined ? grid : { ...grid, peakSoFarMw }),
};
