import type { CaseFile } from '../../case/case-file.js';
import type { CostBreakdown, Curtailment } from '../../result.js';
import type { Schedule } from '../../schedule.js';
import type { BalancingRule } from './offers.js';

export type ImbalancePricing = 'PRICES' | 'SPREAD' | 'DEFAULT_SPREAD';

/** Costs are in the case's currency. */
export interface SettlementTotals {
  plannedCost: number;
  /** `cashCost` and `penaltyCost`. */
  realisedCost: number;
  /** A proven bound on the least cost with perfect hindsight. */
  hindsightCost: number;
  /** How far that least cost may lie above the bound. */
  hindsightGap: number;
  /** `realisedCost` less `hindsightCost`. */
  regret: number;
  cashCost: number;
  /** The curtailment penalty, `unservedCost`, `surplusCost` and `storageShortfallCost`. */
  penaltyCost: number;
  imbalanceCost: number;
  unservedCost: number;
  surplusCost: number;
  storageShortfallCost: number;
  /** `imbalanceShortMwh` and `imbalanceLongMwh`. */
  imbalanceMwh: number;
  imbalanceShortMwh: number;
  imbalanceLongMwh: number;
  unservedMwh: number;
  surplusMwh: number;
  storageShortfallMwh: number;
  availableMwh: number;
  curtailedMwh: number;
  hindsightCurtailedMwh: number;
}

export interface SettlementResult {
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
  /** Of the assets and the grid. */
  costs: CostBreakdown;
  curtailment: Curtailment;
  /** The case with the actual numbers and the position. */
  caseFile: CaseFile;
  warnings: string[];
}
