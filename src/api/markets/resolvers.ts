import { Arg, Args, ArgsType, Ctx, Field, FieldResolver, Mutation, ObjectType, Resolver, Root } from 'type-graphql';
import type { Clearing, Portfolio, Run } from '../../platform/database.js';
import {
  curvesOf,
  gateOf,
  marketDaysOf,
  MAX_MARKET_DAYS,
  readMarketIncome,
  recordClearing,
  requestOf,
  startBid,
  type PortfolioDay,
} from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import { DateScalar } from '../common/scalars.js';
import { DispatchRunType } from '../dispatch/dispatch-run-type.js';
import { DayOverviewType, loadLatestRunId } from '../dispatch/overview.js';
import { DispatchRunPayload } from '../dispatch/run-mutations.js';
import { loadPortfolio } from '../portfolios/loaders.js';
import { PortfolioType } from '../portfolios/types.js';
import { loadCaseFile, loadRun, loadSolvedResult } from '../runs/loaders.js';
import { MarketIncomeType } from './income-types.js';
import { BidStartInput, ClearingRecordInput } from './inputs.js';
import { loadClearings } from './loaders.js';
import { BidsType, ClearingType } from './types.js';

@ObjectType({ description: 'The outcome of recording a clearing.' })
class ClearingRecordPayload extends Payload {
  @Field(() => ClearingType, { nullable: true, description: "The day's current clearing; null on an error." })
  clearing?: Clearing;
}

@ArgsType()
class DaysArgs {
  @Field(() => DateScalar, { description: 'The first day.' })
  fromDay!: string;

  @Field(() => DateScalar, { description: `The last day, which is included. At most ${MAX_MARKET_DAYS} days in all.` })
  toDay!: string;
}

@Resolver(() => DispatchRunType)
export class BidResolver {
  @Mutation(() => DispatchRunPayload, {
    description: "Queues a run that forecasts a day's prices too, and chooses a bid curve for each of its periods.",
  })
  bidStart(
    @Ctx() context: RequestContext,
    @Arg('input', () => BidStartInput, { description: 'What to bid for, and how.' }) input: BidStartInput,
  ) {
    return payload(async () => ({ run: await startBid(context, withoutNulls(input)) }));
  }

  @Mutation(() => ClearingRecordPayload, {
    description:
      "Records the prices of a bid's auction, which give the portfolio's position on that day. The same again changes nothing.",
  })
  clearingRecord(
    @Ctx() context: RequestContext,
    @Arg('input', () => ClearingRecordInput, { description: 'The bid and the prices.' }) input: ClearingRecordInput,
  ) {
    return payload(async () => ({ clearing: await recordClearing(context, withoutNulls(input)) }));
  }

  @FieldResolver(() => BidsType, { nullable: true, description: 'The curves of a bid that has succeeded.' })
  async bids(@Root() run: Run, @Ctx() context: RequestContext) {
    const { bidding, beforeAuction } = requestOf(run).operations;
    if (!bidding) return null;
    const [caseFile, result] = await Promise.all([loadCaseFile(context, run), loadSolvedResult(context, run)]);
    if (!caseFile || !result) return null;
    const gateClosesAt = gateOf(run.day!, beforeAuction!, (await loadPortfolio(context, run.portfolioId))!.timeZone);
    return { ...bidding, gateClosesAt, pricePoints: caseFile.bidding!.pricePoints, curves: curvesOf(caseFile, result) };
  }

  @FieldResolver(() => ClearingType, {
    nullable: true,
    description: 'For a plan, the clearing that it stands on. For a bid, its latest.',
  })
  async clearing(@Root() run: Run, @Ctx() context: RequestContext) {
    const pinnedId = requestOf(run).operations.clearing?.id;
    if (!run.isBid && pinnedId === undefined) return null;
    const clearings = await loadClearings(context, { portfolioId: run.portfolioId, day: run.day! });
    return clearings.find(({ id, bidRunId }) => id === pinnedId || bidRunId === run.id);
  }
}

@Resolver(() => DayOverviewType)
export class MarketDayResolver {
  @FieldResolver(() => DispatchRunType, {
    nullable: true,
    description: 'The bid that cleared, or else the newest that was not cancelled.',
  })
  async bid(@Root() key: PortfolioDay, @Ctx() context: RequestContext) {
    const [clearing] = await loadClearings(context, key);
    return loadRun(context, clearing?.bidRunId ?? (await loadLatestRunId(context, { ...key, isBid: true })));
  }

  @FieldResolver(() => [ClearingType], { description: 'Its clearing, and then any that it corrects.' })
  clearings(@Root() key: PortfolioDay, @Ctx() context: RequestContext) {
    return loadClearings(context, key);
  }
}

@Resolver(() => PortfolioType)
export class PortfolioMarketsResolver {
  @FieldResolver(() => [DayOverviewType], { description: 'The bid, clearing and plans of each of these days.' })
  marketDays(@Root() { id }: Portfolio, @Args(() => DaysArgs) span: DaysArgs): PortfolioDay[] {
    return marketDaysOf({ ...span }).map((day) => ({ portfolioId: id, day }));
  }

  @FieldResolver(() => MarketIncomeType, {
    description: 'What these days earned in each market, as far as they are settled.',
  })
  marketIncome(@Root() portfolio: Portfolio, @Args(() => DaysArgs) span: DaysArgs, @Ctx() context: RequestContext) {
    return readMarketIncome(context, portfolio, { ...span });
  }
}
