import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import type { Portfolio, Publication, Run } from '../../platform/database.js';
import {
  listPublications,
  publishRun,
  readPlanTotals,
  type PlanTotals,
  type PlanTotalsQuery,
} from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { defineConnection, PageArgs } from '../common/pages.js';
import { defineEnum, payload, Payload, withoutNulls } from '../common/payload.js';
import { DateScalar } from '../common/scalars.js';
import { SettledTotalsType } from './settlement-type.js';
import { PortfolioType } from '../portfolios/types.js';
import { DispatchRunType } from './dispatch-run-type.js';
import { loadPublicationsOfRun } from '../runs/loaders.js';
import { loadPlanOfRecord, PublicationType } from './publication-type.js';
import { DispatchTotalsType } from './result-types.js';

const PublicationConnection = defineConnection('Publication', () => PublicationType);

const TotalsPeriodEnum = defineEnum<PlanTotalsQuery['per']>('TotalsPeriod', 'What plans are added up by.', {
  DAY: 'Each local day.',
  MONTH: 'Each calendar month.',
});

@ObjectType('PlanTotals', { description: 'The plans of record of one day or month in one currency, added up.' })
export class PlanTotalsType {
  @Field(() => String, { description: 'The day as YYYY-MM-DD, or the month as YYYY-MM.' })
  period!: string;

  @Field(() => String, { description: 'The currency of these plans. Others have rows of their own.' })
  currency!: string;

  @Field(() => Int, { description: 'How many plans are in the sums. A day without a plan of record adds nothing.' })
  planCount!: number;

  @Field(() => Int, { description: 'How many portfolios they belong to.' })
  portfolioCount!: number;

  @Field(() => DispatchTotalsType, { description: 'The sums.' })
  totals!: DispatchTotalsType;

  @Field(() => Int, { description: 'How many of the plans are settled.' })
  async settledCount(@Root() row: PlanTotals) {
    return (await row.readSettled()).count;
  }

  @Field(() => SettledTotalsType, {
    nullable: true,
    description:
      'Planned and realised cost, regret and the like, over the settled plans alone; null if none is. ' +
      'Each plan of record is played through its whole day, so a re-dispatch that was put in force does not count: ' +
      'this is what the day-ahead plans would have cost.',
  })
  async settledTotals(@Root() row: PlanTotals) {
    return (await row.readSettled()).totals;
  }
}

@InputType({ description: 'The plan to publish.' })
class RunPublishInput {
  @Field(() => ID, { description: 'A dispatch run that has succeeded and covers one local day, or the rest of one.' })
  runId!: string;

  @Field(() => String, { description: 'Why this plan is chosen.' })
  reason!: string;
}

@ObjectType({ description: 'The outcome of publishing a run.' })
class RunPublishPayload extends Payload {
  @Field(() => PublicationType, { nullable: true, description: 'The choice; null on an error.' })
  publication?: Publication;
}

@Resolver()
export class PlanResolver {
  @Mutation(() => RunPublishPayload, {
    description:
      'Puts a run in force. One for a whole day becomes the plan of record; one for the rest of a day holds from its start.',
  })
  runPublish(
    @Ctx() context: RequestContext,
    @Arg('input', () => RunPublishInput, { description: 'The run, and why.' }) input: RunPublishInput,
  ) {
    return payload(async () => ({ publication: await publishRun(context, input) }));
  }

  @Query(() => PublicationConnection, { description: 'The history of plans of record, newest choice first.' })
  publications(
    @Ctx() context: RequestContext,
    @Arg('portfolio', () => String, { nullable: true, description: 'Only of the portfolio with this key.' })
    portfolio: string | undefined,
    @Arg('day', () => DateScalar, { nullable: true, description: 'Only for this day.' }) day: string | undefined,
    @Arg('includeIntraday', () => Boolean, { nullable: true, description: 'Also list plans for the rest of a day.' })
    includeIntraday: boolean | undefined,
    @Args(() => PageArgs) page: PageArgs,
  ) {
    return listPublications(context, withoutNulls({ portfolio, day, includeIntraday }), page);
  }

  @Query(() => [PlanTotalsType], { description: 'Adds up plans of record by day or month, each currency apart.' })
  planTotals(
    @Ctx() context: RequestContext,
    @Arg('fromDay', () => DateScalar, { description: 'The first day.' }) fromDay: string,
    @Arg('toDay', () => DateScalar, { description: 'The last day, which is included.' }) toDay: string,
    @Arg('per', () => TotalsPeriodEnum, { defaultValue: 'DAY', description: 'What to add up by.' })
    per: PlanTotalsQuery['per'],
    @Arg('portfolios', () => [String], {
      nullable: true,
      description: 'Their keys; all that you can read if left out.',
    })
    portfolios: string[] | undefined,
  ) {
    return readPlanTotals(context, withoutNulls({ fromDay, toDay, per, portfolios }));
  }
}

@Resolver(() => PortfolioType)
export class PortfolioPlanResolver {
  @FieldResolver(() => PublicationType, { nullable: true, description: 'The plan chosen for a day. Null if none is.' })
  planOfRecord(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Arg('day', () => DateScalar, { description: 'The local day.' }) day: string,
  ) {
    return loadPlanOfRecord(context, portfolio.id, day);
  }
}

@Resolver(() => DispatchRunType)
export class RunPlanResolver {
  @FieldResolver(() => Boolean, { description: "Whether it is the plan of record for its portfolio's day now." })
  async isPlanOfRecord(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadPlanOfRecord(context, run.portfolioId, run.day!))?.runId === run.id;
  }

  @FieldResolver(() => [PublicationType], { description: 'Each time that it was chosen, newest first.' })
  publications(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadPublicationsOfRun(context, run.id);
  }
}
