import type { z } from 'zod';
import { strictObject } from '../../core/validation.js';
import { cost, price, quantity, reject, signedQuantity, type PerPeriod } from './fields.js';

export const GRID_KEY = 'grid';

type ImbalanceFields = Partial<Record<'imbalanceBuyPrice' | 'imbalanceSellPrice' | 'imbalanceSpread', unknown>>;

export function hasImbalancePrices(grid: ImbalanceFields): boolean {
  return grid.imbalanceSpread !== undefined || grid.imbalanceBuyPrice !== undefined;
}

function checkGrid(grid: ImbalanceFields & { positionMw?: unknown }, context: z.RefinementCtx): void {
  if ((grid.imbalanceBuyPrice === undefined) !== (grid.imbalanceSellPrice === undefined)) {
    const missing = grid.imbalanceBuyPrice === undefined ? 'imbalanceBuyPrice' : 'imbalanceSellPrice';
    reject(context, missing, 'is required, because the other imbalance price is given');
  } else if (grid.imbalanceBuyPrice !== undefined && grid.imbalanceSpread !== undefined) {
    reject(context, 'imbalanceSpread', 'give either the two imbalance prices or a spread, not both');
  } else if (grid.positionMw !== undefined && !hasImbalancePrices(grid)) {
    reject(context, 'positionMw', 'needs imbalanceBuyPrice and imbalanceSellPrice, or imbalanceSpread');
  }
}

export function gridSchema<Field extends z.ZodType>(perPeriod: PerPeriod<Field>) {
  return strictObject({
    importLimitMw: perPeriod(quantity),
    exportLimitMw: perPeriod(quantity),
    buyPrice: perPeriod(price),
    sellPrice: perPeriod(price),
    imbalanceBuyPrice: perPeriod(price).optional(),
    imbalanceSellPrice: perPeriod(price).optional(),
    imbalanceSpread: cost.optional(),
    positionMw: perPeriod(signedQuantity).optional(),
  }).superRefine(checkGrid);
}
