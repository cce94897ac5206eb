import type { Checked, Kind } from '../../fields/declaration.js';
import { costPerMwh, decidedPower, power, powerLimit, priceProfile } from '../../fields/common.js';
import { reject, signedQuantity } from '../../fields/rules.js';

export const GRID_KEY = 'grid';

type ImbalanceFields = Partial<Record<'imbalanceBuyPrice' | 'imbalanceSellPrice' | 'imbalanceSpread', unknown>>;

export function hasImbalancePrices(grid: ImbalanceFields): boolean {
  return grid.imbalanceSpread !== undefined || grid.imbalanceBuyPrice !== undefined;
}

export const gridConnection = {
  name: 'GRID_CONNECTION',
  typeName: 'GridConnection',
  one: 'Grid connection',
  many: 'Grid connection',
  short: 'Grid',
  color: 'grid',
  onlyKey: GRID_KEY,
  meaning: 'The connection to the public grid, whose key is always `grid`. Without one the plant is an island.',
  fields: {
    importLimitMw: { ...powerLimit, label: 'Import limit', meaning: 'Most that can be drawn.' },
    exportLimitMw: { ...powerLimit, label: 'Export limit', meaning: 'Most that can be fed in.' },
    buyPrice: { ...priceProfile, label: 'Buy price', meaning: 'Day-ahead price of imports.' },
    sellPrice: { ...priceProfile, label: 'Sell price', meaning: 'Day-ahead price of exports.' },
    imbalanceBuyPrice: {
      ...priceProfile,
      label: 'Imbalance buy price',
      absent: 'none',
      meaning: 'Paid for a flow above the position. Give both imbalance prices or neither.',
    },
    imbalanceSellPrice: {
      ...priceProfile,
      label: 'Imbalance sell price',
      absent: 'none',
      meaning: 'Received for a flow below the position.',
    },
    imbalanceSpread: {
      ...costPerMwh,
      label: 'Imbalance spread',
      absent: 'none',
      meaning: 'In place of imbalance prices: the buy price plus this, and the sell price less this.',
    },
    imbalancePrice: {
      ...priceProfile,
      label: 'Single imbalance price',
      absent: 'none',
      meaning:
        'One price for a deviation either way, published after the event. Only a settlement reads it, and waits for it. Plans and bids reckon with `imbalanceSpread` instead.',
    },
    peakPrice: {
      ...costPerMwh,
      unit: '¤/MW',
      label: 'Peak price',
      absent: 'none',
      meaning: 'Paid once for the power by which the highest import exceeds the peak so far.',
    },
    peakSoFarMw: {
      ...power,
      label: 'Peak so far',
      absent: '0',
      meaning:
        "The import that is already paid for. That of a stored asset holds in every month, and a run raises it to the month's highest import so far.",
    },
    nextMonthPeakMw: {
      ...power,
      label: "Next month's peak",
      absent: 'one charge for the whole horizon',
      runOnly: true,
      meaning: 'Makes the peak charge start afresh, from this import, where the horizon enters a new calendar month.',
    },
    positionMw: {
      ...powerLimit,
      rule: signedQuantity,
      tighter: null,
      label: 'Position',
      absent: 'none',
      runOnly: true,
      meaning: 'What is already traded day-ahead, import positive. Needs imbalance prices or a spread.',
    },
  },
  check(grid, context) {
    if ((grid.imbalanceBuyPrice === undefined) !== (grid.imbalanceSellPrice === undefined)) {
      const missing = grid.imbalanceBuyPrice === undefined ? 'imbalanceBuyPrice' : 'imbalanceSellPrice';
      reject(context, missing, 'is required, because the other imbalance price is given');
    } else if (grid.imbalanceBuyPrice !== undefined && grid.imbalanceSpread !== undefined) {
      reject(context, 'imbalanceSpread', 'give either the two imbalance prices or a spread, not both');
    } else if (grid.imbalanceBuyPrice !== undefined && grid.imbalancePrice !== undefined) {
      reject(context, 'imbalancePrice', 'give either the two imbalance prices or a single one, not both');
    } else if (grid.positionMw !== undefined && !hasImbalancePrices(grid)) {
      reject(context, 'positionMw', 'needs imbalanceBuyPrice and imbalanceSellPrice, or imbalanceSpread');
    }
  },
  schedule: {
    typeName: 'GridSchedule',
    quantities: {
      powerMw: {
        ...decidedPower,
        label: 'Power',
        column: 'import less export',
        meaning: 'Flow from the grid; negative for export.',
        flow: { role: 'supply', total: 'gridMw', label: 'Import', reversed: { label: 'Export', color: 'export' } },
      },
      buyPrice: { from: 'case', label: 'Buy price', unit: '¤/MWh', meaning: 'Price of import.' },
      sellPrice: { from: 'case', label: 'Sell price', unit: '¤/MWh', meaning: 'Price of export.' },
    },
  },
} as const satisfies Kind;

export type CaseGrid = Checked<typeof gridConnection>;
