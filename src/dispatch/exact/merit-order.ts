import type { Programme } from '../parts/programme.js';

const BISECTIONS = 30;

/**
 * Prices at which each period balances when every limit across periods is ignored. They cost one pass over the
 * programme, and prove a fair bound for a solve that was stopped before it had prices of its own.
 */
export function meritOrderDuals(programme: Programme): Float64Array {
  const { rowStart, rowColumns, rowCoefficients, lower, upper, cost } = programme;
  const curvature = new Float64Array(programme.columnCount);
  for (const { column, of } of programme.squares) curvature[of] = 2 * cost[column]!;

  const supplyAt = (row: number, price: number) => {
    let sum = 0;
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      const j = rowColumns[k]!;
      const wanted = (price * rowCoefficients[k]! - cost[j]!) / curvature[j]! || 0;
      sum += rowCoefficients[k]! * Math.min(upper[j]!, Math.max(lower[j]!, wanted));
    }
    return sum;
  };

  const duals = new Float64Array(programme.rowCount);
  const dearest = 2 * cost.reduce((most, price, j) => Math.max(most, Math.abs(price) + curvature[j]! * upper[j]!), 0);
  for (const row of programme.couplingRows) {
    if (programme.rowLower[row] !== programme.rowUpper[row]) continue;
    for (let step = dearest, k = 0; k < BISECTIONS; k++) {
      duals[row]! += (supplyAt(row, duals[row]!) < programme.rowLower[row]! ? 1 : -1) * (step /= 2);
    }
  }
  return duals;
}
