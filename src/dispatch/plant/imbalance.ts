import { GRID_KEY, hasImbalancePrices, type CaseGrid } from '../assets/grid/fields.js';
import { imbalancePrices } from '../assets/grid/physics.js';
import type { CaseFile } from '../case/case-file.js';
import { perPeriodArray } from '../parts/horizon.js';
import type { SolvedResult } from '../result/result.js';

const DEFAULT_SPREAD_SHARE = 0.2;

/** The spread where a grid connection states no imbalance prices: a fifth of the mean size of its day-ahead prices. */
function defaultSpread(grid: CaseGrid, periods: number): number {
  const prices = [...perPeriodArray(grid.buyPrice, periods), ...perPeriodArray(grid.sellPrice, periods)];
  return (DEFAULT_SPREAD_SHARE * prices.reduce((sum, price) => sum + Math.abs(price), 0)) / prices.length;
}

/** The case with imbalance prices, and a warning where the default had to stand in. */
export function withImbalancePrices(caseFile: CaseFile): { caseFile: CaseFile; warnings: string[] } {
  const { grid, periods, currency } = caseFile;
  if (!grid || hasImbalancePrices(grid)) return { caseFile, warnings: [] };
  const imbalanceSpread = defaultSpread(grid, periods);
  const warning =
    `No imbalance prices are known, so deviations are priced at the default spread of ${imbalanceSpread.toFixed(2)} ` +
    `${currency} per MWh, a fifth of the mean day-ahead price. The grid connection can state its own.`;
  return { caseFile: { ...caseFile, grid: { ...grid, imbalanceSpread } }, warnings: [warning] };
}

export function withPosition(caseFile: CaseFile, positionMw: number[] | null): CaseFile {
  return caseFile.grid && positionMw ? { ...caseFile, grid: { ...caseFile.grid, positionMw } } : caseFile;
}

/**
 * Whether a position that differs from the flow can be cheaper than trading the flow itself. It cannot where
 * imbalance sell ≤ day-ahead sell and buy ≤ imbalance buy, since the cost of a flow is then subadditive.
 */
export function deviationCanPay({ grid, periods }: CaseFile): boolean {
  if (!grid || grid.positionMw !== undefined) return false;
  const imbalance = imbalancePrices(grid, periods);
  const sellPrice = perPeriodArray(grid.sellPrice, periods);
  return perPeriodArray(grid.buyPrice, periods).some(
    (buy, t) => imbalance.buy[t]! < Math.max(buy, sellPrice[t]!) || imbalance.sell[t]! > Math.min(buy, sellPrice[t]!),
  );
}

/** The energy drawn beyond a position, and that by which the flow stayed below it. */
export function imbalanceEnergy(flowMw: readonly number[], positionMw: readonly number[], stepMinutes: number) {
  const energy = (sign: number) =>
    flowMw.reduce((sum, mw, t) => sum + Math.max(0, sign * (mw - positionMw[t]!)), 0) * (stepMinutes / 60);
  return { shortMwh: energy(1), longMwh: energy(-1) };
}

/** The day-ahead position that a plan stands by, import positive; null for an island. */
export function positionOf(
  caseFile: CaseFile,
  result: Pick<SolvedResult, 'schedule' | 'uncertainty'>,
): number[] | null {
  if (!caseFile.grid) return null;
  const given = caseFile.grid.positionMw;
  if (given !== undefined) return [...perPeriodArray(given, caseFile.periods)];
  return result.uncertainty?.positionMw ?? result.schedule[GRID_KEY]!.powerMw!;
}
