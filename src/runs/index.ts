export { awardCheck, blocksOfAward, listAwards } from './awards/stored.js';
export { exportRun } from './bundle/export.js';
export { bundleSchema, hashSchema, type Bundle } from './bundle/format.js';
export { verifyBundle, type BundleCheck } from './bundle/verify.js';
export {
  compareRuns,
  MAX_COMPARED_RUNS,
  type ComparisonFlag,
  type RunComparison,
  type RunDifference,
} from './comparison/compare.js';
export { runInputsOf, type RunInput } from './comparison/inputs.js';
export { runChecks } from './content-checks.js';
export { currentClearing, describeClearing, outcomeOf } from './dispatch/after-auction.js';
export { actualSeriesOf, auctionPriceOf, followsAuction } from './dispatch/auction-price.js';
export { checkAuctionPrice, DEFAULT_GATE_CLOSURE, gateOf, withPriceForecast } from './dispatch/before-auction.js';
export { bidSchema, startBid } from './dispatch/bid.js';
export { costBasisOf, type CostBasis } from './dispatch/cost-basis.js';
export { readDispatchFiles, totalsOfResult, type CaseInputs } from './dispatch/files.js';
export { resolveHorizon } from './dispatch/horizon.js';
export { DEFAULT_TRAJECTORIES, planningShape } from './dispatch/operation-options.js';
export { profileUses } from './dispatch/profile-uses.js';
export { startRedispatch } from './dispatch/redispatch.js';
export { repeatDispatch } from './dispatch/repeat.js';
export { startReplay } from './dispatch/replay.js';
export { outputOf, requestOf, solveFields, withDefaultStep, type MethodName } from './dispatch/request.js';
export { periodsOf, scheduleOf } from './dispatch/schedule-view.js';
export { findPlant, pinDispatch, startDispatch, type Plant } from './dispatch/start.js';
export { stepToFollow } from './dispatch/steps.js';
export { addUp, type DispatchTotals } from './dispatch/totals.js';
export { readActuals } from './forecasts/actuals.js';
export { forecastChecks } from './forecasts/content-checks.js';
export { MAX_MODEL_AGE_DAYS } from './forecasts/fit.js';
export { listForecasts, listModels } from './forecasts/lists.js';
export {
  modelOutputOf,
  modelRequestOf,
  type BacktestOutput,
  type BacktestRequest,
  type BacktestResult,
  type ForecastOutput,
  type ForecastRequest,
  type TrainingOutput,
} from './forecasts/requests.js';
export { trainAhead } from './forecasts/renew.js';
export { startBacktest, startForecast, startTraining } from './forecasts/start.js';
export {
  axisOfForecast,
  issuedOf,
  reportOf,
  specOf,
  valuesOf,
  WITHOUT_WEIGHTS,
  type StoredModel,
} from './forecasts/stored.js';
export { daySchema, DEFAULT_SEED, runFields } from './lifecycle/fields.js';
export { cancelRun } from './lifecycle/finish.js';
export { followRun } from './lifecycle/follow.js';
export { describeRun, findDispatchRun, getRun, readRuns, typeNameOf, UNFINISHED } from './lifecycle/state.js';
export { listRuns } from './list.js';
export { recordClearing } from './markets/clearing.js';
export { curvesOf, readBid } from './markets/curves.js';
export { marketDaysOf, MAX_MARKET_DAYS, readMarketIncome } from './markets/income.js';
export { readLaterAwards } from './markets/later-awards.js';
export { recordAward } from './markets/record-award.js';
export { readChangedInputs, type ChangedInput } from './plans/changed-inputs.js';
export { listPublications } from './plans/history.js';
export { planOfRecord, readInForce, readPublications, stillInForce } from './plans/in-force.js';
export {
  FAILURE_DAYS,
  FAILURES_LISTED,
  readLatestRunIds,
  readOpenFailures,
  type PortfolioDay,
} from './plans/overview.js';
export { previewPublication } from './plans/preview.js';
export { obstacleTo, publishRun } from './plans/publish.js';
export { MAX_SETPOINT_DAYS, readSetpoints, type SetpointSpan } from './plans/setpoints.js';
export { readMonthTotals, readPlanTotals, type PlanTotals, type PlanTotalsQuery } from './plans/totals.js';
export { atStepOfPlan } from './settlement/change-step.js';
export { settlementChecks } from './settlement/content-checks.js';
export { queueSettlements, SETTLEABLE } from './settlement/queue.js';
export { summaryOf, type SettlementDetails, type SettlementHead } from './settlement/record.js';
export { settleRun } from './settlement/settle.js';
export { addUpSettlements, compareStrategies, type SettledDays, type Strategy } from './strategies/comparison.js';
export { DEFAULT_REDISPATCH_HOURS, startStrategyStudy } from './strategies/start.js';
export { cancelStudy, followStudy, readStudyStates, type StudyState } from './studies/progress.js';
export { readStudyResults, type VariantResult } from './studies/results.js';
export { startStudy } from './studies/start.js';
export { findStudy, getStudy, listStudies } from './studies/study.js';
export { runTasks } from './tasks.js';
export { readPoolingGains } from './pooling/gains.js';
export { startPoolingStudy } from './pooling/start.js';
