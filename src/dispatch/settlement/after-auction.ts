import { total } from '../../core/numbers.js';
import { clearBids } from '../bids/clearing.js';
import type { CaseFile } from '../case/case-file.js';
import type { PerPeriodValue } from '../fields/rules.js';
import { eachPeriod } from '../parts/horizon.js';
import type { SolvedResult } from '../result/result.js';
import { trajectoryCase } from '../uncertainty/cases.js';
import type { Redispatch } from './operate.js';

export interface PlanToSettle {
  caseFile: CaseFile;
  /** A verified result of that case. */
  result: Pick<SolvedResult, 'schedule' | 'totalCost' | 'uncertainty' | 'bids'>;
  /** The same assets and periods, with the numbers that came true. */
  actual: CaseFile;
  redispatches?: readonly Redispatch[];
}

/**
 * Once the auction has cleared, bids become a position, and the day is planned on that position at the cleared prices
 * and with the awards of reserve, unless a re-dispatch does that. Where prices are finer than the bids' periods, each
 * period clears at their mean.
 */
export function afterAuction<Plan extends PlanToSettle>(plan: Plan): Plan {
  const { caseFile, actual, redispatches = [] } = plan;
  const { bids, ...result } = plan.result;
  if (!actual.grid || !bids) return plan;
  const parts = caseFile.stepMinutes / actual.stepMinutes;
  const cleared = (prices: PerPeriodValue) =>
    typeof prices === 'number'
      ? prices
      : eachPeriod(caseFile, (t) => total(prices.slice(t * parts, (t + 1) * parts)) / parts);
  const [buyPrice, sellPrice] = [cleared(actual.grid.buyPrice), cleared(actual.grid.sellPrice)];
  const forecast = trajectoryCase(caseFile, { probability: 1, availableMw: {}, demandMw: {}, buyPrice, sellPrice });
  const highest = (values: PerPeriodValue) =>
    typeof values === 'number'
      ? values
      : eachPeriod(caseFile, (t) => Math.max(...values.slice(t * parts, (t + 1) * parts)));
  forecast.reserveProducts = forecast.reserveProducts.map((product) => {
    const { awardedMw, awardKnown = 1 } = actual.reserveProducts.find(({ key }) => key === product.key)!;
    return awardedMw === undefined
      ? product
      : { ...product, awardedMw: highest(awardedMw), awardKnown: highest(awardKnown) };
  });
  const { bidding, ...unbid } = caseFile;
  result.uncertainty = { ...result.uncertainty!, positionMw: clearBids(bidding!.pricePoints, bids, sellPrice) };
  return {
    ...plan,
    caseFile: unbid,
    result,
    redispatches: redispatches[0]?.period === 0 ? redispatches : [{ period: 0, forecast }, ...redispatches],
  };
}
