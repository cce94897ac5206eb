import { afterAuction, DEFAULT_TIME_LIMIT_SECONDS, settlePlan, type SettlementRequest } from '../../dispatch/index.js';
import { atStepOfActuals } from './change-step.js';

/** Runs in an engine process. Past the time limit the hindsight bound is still proven, only less tight. */
export function settleInTime(request: SettlementRequest) {
  let deadlineMs: number | undefined;
  return settlePlan(
    atStepOfActuals(afterAuction(request)),
    () => performance.now() > (deadlineMs ??= performance.now() + DEFAULT_TIME_LIMIT_SECONDS * 1000),
  );
}
