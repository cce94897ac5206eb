import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import type { Portfolio } from '../../platform/database.js';
import {
  createPortfolio,
  DAY_STEPS_MINUTES,
  listPortfolios,
  newPortfolioWarnings,
  readablePortfolio,
  updatePortfolio,
} from '../../portfolios/index.js';
import type { RequestContext } from '../common/context.js';
import { PageArgs } from '../common/pages.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import { AssetsInput } from './asset-types.js';
import { loadScenarios } from './loaders.js';
import { HOLIDAYS, PortfolioConnection, PortfolioType, ScenarioType } from './types.js';

const DEFAULT_STEP = `The step of dispatches, studies and routines that state none, in minutes: one of ${DAY_STEPS_MINUTES.join(', ')}.`;

@InputType({ description: 'A new portfolio.' })
class PortfolioCreateInput {
  @Field(() => String, { description: 'The name by which programs refer to it. Permanent.' })
  key!: string;

  @Field(() => String, { nullable: true, description: 'A name for people. Default: the key.' })
  name?: string;

  @Field(() => String, { description: 'An IANA time zone, such as Europe/Berlin. Permanent.' })
  timeZone!: string;

  @Field(() => String, { description: 'A currency code, such as EUR. Permanent.' })
  currency!: string;

  @Field(() => Int, { nullable: true, description: `${DEFAULT_STEP} Default: 60.` })
  defaultStepMinutes?: number;

  @Field(() => String, { nullable: true, description: `${HOLIDAYS} Default: none.` })
  holidays?: string | null;

  @Field(() => AssetsInput, { nullable: true, description: 'The assets of the first version of the scenario `base`.' })
  assets?: object;

  @Field(() => String, { nullable: true, description: 'The message of that version.' })
  message?: string;
}

@InputType({ description: 'Changes to a portfolio itself. Its assets change through `scenarioUpdate`.' })
class PortfolioUpdateInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, { nullable: true, description: 'The new name.' })
  name?: string;

  @Field(() => Int, { nullable: true, description: DEFAULT_STEP })
  defaultStepMinutes?: number;

  @Field(() => String, { nullable: true, description: `${HOLIDAYS} Null clears it.` })
  holidays?: string | null;
}

@ObjectType({ description: 'The outcome of a change to a portfolio.' })
class PortfolioPayload extends Payload {
  @Field(() => PortfolioType, { nullable: true, description: 'The portfolio; null on an error.' })
  portfolio?: Portfolio;

  @Field(() => [String], {
    description:
      'Of a new portfolio: a currency that is no ISO 4217 code, and keys that differ only in letter case or width.',
  })
  warnings(@Root() { warnings = [] }: { warnings?: string[] }): string[] {
    return warnings;
  }
}

@Resolver(() => PortfolioType)
export class PortfolioResolver {
  @Query(() => PortfolioType, {
    nullable: true,
    description: 'One portfolio; null if there is none that you can read.',
  })
  portfolio(@Ctx() context: RequestContext, @Arg('key', () => String, { description: 'Its key.' }) key: string) {
    return readablePortfolio(context, key);
  }

  @Query(() => PortfolioConnection, { description: 'The portfolios that you can read, oldest first.' })
  portfolios(@Ctx() context: RequestContext, @Args(() => PageArgs) page: PageArgs) {
    return listPortfolios(context, page);
  }

  @Mutation(() => PortfolioPayload, { description: 'Creates a portfolio and its first scenario, `base`.' })
  portfolioCreate(
    @Ctx() context: RequestContext,
    @Arg('input', () => PortfolioCreateInput, { description: 'The portfolio.' }) input: PortfolioCreateInput,
  ) {
    return payload(async () => {
      const portfolio = await createPortfolio(context, withoutNulls(input));
      return { portfolio, warnings: await newPortfolioWarnings(context, portfolio) };
    });
  }

  @Mutation(() => PortfolioPayload, { description: "Changes a portfolio's name or default step." })
  portfolioUpdate(
    @Ctx() context: RequestContext,
    @Arg('input', () => PortfolioUpdateInput, { description: 'The changes.' }) input: PortfolioUpdateInput,
  ) {
    return payload(async () => ({
      portfolio: await updatePortfolio(context, { ...withoutNulls(input), holidays: input.holidays }),
    }));
  }

  @FieldResolver(() => ScenarioType, { nullable: true, description: 'One scenario, archived or not.' })
  async scenario(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Arg('key', () => String, { description: 'Its key.' }) key: string,
  ) {
    return (await loadScenarios(context, portfolio.id)).find((scenario) => scenario.key === key);
  }

  @FieldResolver(() => [ScenarioType], { description: 'Its scenarios, oldest first.' })
  async scenarios(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Arg('includeArchived', () => Boolean, { defaultValue: false, description: 'Also list archived ones.' })
    includeArchived: boolean,
  ) {
    return (await loadScenarios(context, portfolio.id)).filter((scenario) => includeArchived || !scenario.archivedAt);
  }
}
