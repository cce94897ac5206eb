import { Ctx, Field, FieldResolver, Int, ObjectType, Resolver, Root } from 'type-graphql';
import { addDays, localDay } from '../../core/days.js';
import type { Portfolio } from '../../platform/database.js';
import {
  FAILURE_DAYS,
  FAILURES_LISTED,
  readLatestRunIds,
  readMonthTotals,
  readOpenFailures,
  type PortfolioDay,
} from '../../runs/index.js';
import { defineLiveLoader, defineLoader, type RequestContext } from '../common/context.js';
import { DateScalar } from '../common/scalars.js';
import { PortfolioType } from '../portfolios/types.js';
import { DispatchRunType } from './dispatch-run-type.js';
import { loadRun } from '../runs/loaders.js';
import { PlanTotalsType } from './plans.js';
import { loadInForce, PublicationType } from './publication-type.js';
import { RunType } from '../runs/run-type.js';

export const loadLatestRunId = defineLiveLoader(readLatestRunIds);
const loadMonthTotals = defineLiveLoader(readMonthTotals);
const loadFailures = defineLoader((context, keys: PortfolioDay[]) => readOpenFailures(context.db, keys, context.now()));

@ObjectType('DayOverview', { description: "How far a portfolio's planning of one day has come." })
export class DayOverviewType {
  @Field(() => DateScalar, { description: 'The local day.' })
  day!: string;

  @Field(() => [PublicationType], { description: 'As `Portfolio.plansInForce` gives them.' })
  plansInForce(@Root() { portfolioId, day }: PortfolioDay, @Ctx() context: RequestContext) {
    return loadInForce(context, portfolioId, day);
  }

  @Field(() => DispatchRunType, {
    nullable: true,
    description:
      'Its newest dispatch, published or not, other than bids, replays, cancelled runs and those of studies.',
  })
  async latestRun(@Root() key: PortfolioDay, @Ctx() context: RequestContext) {
    return loadRun(context, await loadLatestRunId(context, { ...key, isBid: false }));
  }
}

@ObjectType('PortfolioOverview', { description: "Where a portfolio stands now, by the server's clock." })
class PortfolioOverviewType {
  @Field(() => DayOverviewType, { description: "The current day in the portfolio's zone." })
  today(@Root() today: PortfolioDay) {
    return today;
  }

  @Field(() => DayOverviewType, { description: 'The day after it.' })
  tomorrow(@Root() today: PortfolioDay) {
    return { ...today, day: addDays(today.day, 1) };
  }

  @Field(() => PlanTotalsType, { nullable: true, description: "This month's plans of record. Null if it has none." })
  month(@Root() { portfolioId, day }: PortfolioDay, @Ctx() context: RequestContext) {
    return loadMonthTotals(context, { portfolioId, month: day.slice(0, 'YYYY-MM'.length) });
  }

  @Field(() => Int, {
    description:
      `How many runs failed in the last ${FAILURE_DAYS} days, or for today or later, and were not tried again. ` +
      'Replays and the runs of studies do not count.',
  })
  async failedRunCount(@Root() today: PortfolioDay, @Ctx() context: RequestContext) {
    return (await loadFailures(context, today)).length;
  }

  @Field(() => [RunType], { description: `The newest ${FAILURES_LISTED} of those.` })
  async failedRuns(@Root() today: PortfolioDay, @Ctx() context: RequestContext) {
    const ids = await loadFailures(context, today);
    return Promise.all(ids.slice(0, FAILURES_LISTED).map((id) => loadRun(context, id)));
  }
}

@Resolver(() => PortfolioType)
export class PortfolioOverviewResolver {
  @FieldResolver(() => PortfolioOverviewType, {
    description: "Today's and tomorrow's plans, this month's cost, and the runs that failed.",
  })
  overview(@Root() { id, timeZone }: Portfolio, @Ctx() context: RequestContext): PortfolioDay {
    return { portfolioId: id, day: localDay(context.now().getTime(), timeZone) };
  }
}
