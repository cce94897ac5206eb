import type { CaseFile } from '../case/case-file.js';
import type { ScheduleMeasures } from '../plant/measure-schedule.js';
import type { CostBreakdown } from '../result/result.js';
import type { ReserveShortfall } from '../result/reserve.js';
import type { Schedule } from '../result/schedule.js';
import type { BalancingRule } from '../parts/play.js';

export type ImbalancePricing = 'SINGLE_PRICE' | 'PRICES' | 'SPREAD' | 'DEFAULT_SPREAD';

/** Costs are in the case's currency. */
export const SETTLEMENT_TOTALS = [
  'plannedCost',
  // `cashCost` and `penaltyCost`.
  'realisedCost',
  // A proven bound on the least cost with perfect hindsight.
  'hindsightCost',
  // How far that least cost may lie above the bound.
  'hindsightGap',
  // `realisedCost` less `hindsightCost`.
  'regret',
  'cashCost',
  // The curtailment penalty, `unservedCost`, `surplusCost` and `storageShortfallCost`.
  'penaltyCost',
  'imbalanceCost',
  'unservedCost',
  'surplusCost',
  'storageShortfallCost',
  // `imbalanceShortMwh` and `imbalanceLongMwh`.
  'imbalanceMwh',
  'imbalanceShortMwh',
  'imbalanceLongMwh',
  'unservedMwh',
  'surplusMwh',
  'storageShortfallMwh',
  'availableMwh',
  'curtailedMwh',
  'hindsightCurtailedMwh',
  // Positive, and only for what could have been delivered.
  'reserveIncome',
  // The part of that from awards; the rest is from offers.
  'reserveAwardIncome',
  'reserveShortfallMwh',
] as const;
export interface SettlementTotals extends Record<(typeof SETTLEMENT_TOTALS)[number], number> {
  /** Only where an imbalance price was better than a day-ahead price. It is no bound: a lucky deviation may beat it. */
  hindsightCostWithoutBets?: number;
}

export interface SettlementResult extends ScheduleMeasures {
  totals: SettlementTotals;
  balancing: BalancingRule;
  /** Null for an island. */
  imbalancePricing: ImbalancePricing | null;
  imbalanceSpread: number | null;
  unservedEnergyPrice: number;
  /** What the assets did. */
  schedule: Schedule;
  positionMw: number[] | null;
  /** The flow less the position. */
  imbalanceMw: number[] | null;
  unservedMw: number[];
  surplusMw: number[];
  /** Only for a case with reserve products. The schedule has the rest of what was sold. */
  reserveShortfalls?: ReserveShortfall[];
  /** Of the assets and the grid. */
  costs: CostBreakdown;
  /** The case with the actual numbers and the position. */
  caseFile: CaseFile;
  warnings: string[];
}
