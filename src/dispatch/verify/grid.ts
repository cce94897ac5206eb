import { GRID_KEY, type CaseGrid } from '../assets/grid/fields.js';
import { valueAt, type Inspection } from './inspection.js';

function bookPeak({ peakPrice, peakSoFarMw = 0, nextMonthPeakMw }: CaseGrid, inspection: Inspection): void {
  if (!peakPrice) return;
  const monthOf = (t: number) => inspection.dateOf(t).slice(0, 'YYYY-MM'.length);
  let paidMw = peakSoFarMw;
  inspection.schedule[GRID_KEY]!.powerMw!.forEach((flowMw, t) => {
    if (nextMonthPeakMw !== undefined && t > 0 && monthOf(t) !== monthOf(t - 1)) paidMw = nextMonthPeakMw;
    if (flowMw <= paidMw) return;
    inspection.book(GRID_KEY, 'peakCharge', peakPrice * (flowMw - paidMw));
    paidMw = flowMw;
  });
}

/** Eq. 8. A day-ahead position is paid at the day-ahead prices, and the flow's deviation at the imbalance prices. */
export function checkGrid(grid: CaseGrid, inspection: Inspection): void {
  const within = inspection.limitsOf(GRID_KEY);
  const spread = grid.imbalanceSpread ?? 0;
  inspection.schedule[GRID_KEY]!.powerMw!.forEach((flowMw, t) => {
    within('gridLimit', t, 'the flow in MW', flowMw, -valueAt(grid.exportLimitMw, t), valueAt(grid.importLimitMw, t));
    inspection.supplyMw[t]! += flowMw;

    const tradedMw = valueAt(grid.positionMw ?? flowMw, t);
    const price = valueAt(tradedMw > 0 ? grid.buyPrice : grid.sellPrice, t);
    inspection.book(GRID_KEY, tradedMw > 0 ? 'gridPurchases' : 'gridSales', tradedMw * price * inspection.hours);

    const deviationMw = flowMw - tradedMw;
    const imbalancePrice =
      deviationMw > 0
        ? valueAt(grid.imbalanceBuyPrice ?? grid.buyPrice, t) + spread
        : valueAt(grid.imbalanceSellPrice ?? grid.sellPrice, t) - spread;
    inspection.book(GRID_KEY, 'imbalance', deviationMw * imbalancePrice * inspection.hours);
  });
  bookPeak(grid, inspection);
}
