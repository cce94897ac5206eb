export { GRID_KEY, hasImbalancePrices } from './assets/grid/fields.js';
export { imbalancePrices } from './assets/grid/physics.js';
export * from './assets/kinds.js';
export * from './view/asset-plans.js';
export { placesOf } from './view/places.js';
export type { Outage } from './fields/common.js';
export * from './fields/declaration.js';
export type { PerPeriodValue } from './fields/rules.js';
export { checkAssetReferences } from './case/asset-references.js';
export { describePeriod, periodStart, periodStartIso } from './parts/calendar.js';
export * from './case/case-file.js';
export { CASE_LIMITS } from './case/case-rules.js';
export { perPeriodArray } from './parts/horizon.js';
export { riskSchema } from './case/uncertainty.js';
export * from './result/result.js';
export {
  COST_CATEGORIES,
  COST_CAUSES,
  inEveryCategory,
  type AssetSchedule,
  type CostCategory,
} from './result/names.js';
export type { Schedule } from './result/schedule.js';
export * from './solve/settings.js';
export type { SolveOptions } from './solve/solve-options.js';
export { solveCase } from './solve/solve.js';
export type { Violation } from './verify/inspection.js';
export { measureSchedule, type ScheduleMeasures } from './plant/measure-schedule.js';
export { verifySchedule, type Verification } from './verify/verify-schedule.js';
export { verifyResult } from './solve/verify-result.js';
export { positionOf, withImbalancePrices, withPosition } from './plant/imbalance.js';
export { withReachableFinalSoc } from './solve/reachable-end.js';
export { estimateDependence, type ErrorDependence } from './sampling/dependence.js';
export { drawTrajectories, type UncertainProfile } from './sampling/trajectories.js';
export { clearBids } from './bids/clearing.js';
export { biddingOptionsSchema, choosePricePoints, withBidding, type BiddingOptions } from './bids/price-points.js';
export { BALANCING_RULES, type BalancingRule } from './parts/play.js';
export type { Redispatch } from './settlement/operate.js';
export {
  SETTLEMENT_TOTALS,
  type ImbalancePricing,
  type SettlementResult,
  type SettlementTotals,
} from './settlement/result.js';
export { afterAuction } from './settlement/after-auction.js';
export { settlePlan, type SettlementRequest } from './settlement/settle.js';
export {
  assetStateSchema,
  checkMeasuredState,
  fitCarriedState,
  stateAt,
  withState,
  type AssetState,
} from './plant/state.js';
export { scheduledCase } from './uncertainty/cases.js';
export type { TrajectoryResult, UncertaintyResult } from './result/uncertainty.js';
export { blockEdges } from './assets/reserve/blocks.js';
export { reservePlans, type ReservePlan } from './view/reserve-plans.js';
export { comparePooling, type MemberCosts } from './pooling/gains.js';
