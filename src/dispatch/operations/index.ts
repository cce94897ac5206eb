export { withImbalancePrices, withPosition } from './imbalance.js';
export { positionOf, withReachableFinalSoc } from './redispatch.js';
export { estimateDependence, type ErrorDependence } from './sampling/dependence.js';
export { drawTrajectories, type UncertainProfile } from './sampling/trajectories.js';
export { BALANCING_RULES, type BalancingRule } from './settlement/offers.js';
export type { Redispatch } from './settlement/operate.js';
export {
  SETTLEMENT_TOTALS,
  type ImbalancePricing,
  type SettlementResult,
  type SettlementTotals,
} from './settlement/result.js';
export { settlePlan, type SettlementRequest } from './settlement/settle.js';
export { assetStateSchema, checkMeasuredState, stateAt, withState, type AssetState } from './state.js';
export { scheduledCase } from './uncertain/cases.js';
export type { TrajectoryResult, UncertaintyResult } from './uncertain/result.js';
