// The cost of a query is known before it runs, but the size of a series is not. So these are counted as it runs.
import { userError } from '../../core/errors.js';
import { LIMITS } from '../../platform/limits.js';
import { SERIES_LIMITS } from '../../series/index.js';
import type { RequestContext } from '../common/context.js';

function defineBudget(limit: number, what: string) {
  const spent = new WeakMap<RequestContext, number>();
  return (context: RequestContext, amount: number): void => {
    const total = (spent.get(context) ?? 0) + amount;
    if (total > limit) {
      throw userError('LIMIT_EXCEEDED', `One request may ${what}; ask for shorter spans, or split the request.`);
    }
    spent.set(context, total);
  };
}

const POINTS_PER_REQUEST = 4 * LIMITS.pointsPerRead;

export const spendPoints = defineBudget(
  POINTS_PER_REQUEST,
  `return ${POINTS_PER_REQUEST} values of series and forecasts (a time counts as 2 and a point as 5)`,
);

export const spendIntervals = defineBudget(POINTS_PER_REQUEST, `read ${POINTS_PER_REQUEST} intervals`);

export const spendPeriods = defineBudget(
  SERIES_LIMITS.periodsPerRequest,
  `read ${SERIES_LIMITS.periodsPerRequest} stored periods`,
);
