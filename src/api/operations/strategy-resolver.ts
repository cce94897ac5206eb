import { Arg, Ctx, Field, FieldResolver, InputType, Int, Mutation, Resolver, Root } from 'type-graphql';
import type { BalancingRule } from '../../dispatch/index.js';
import type { Study } from '../../platform/database.js';
import {
  addUpSettlements,
  compareStrategies,
  DEFAULT_REDISPATCH_HOURS,
  startStrategyStudy,
  type MethodName,
  type SettledDays,
  type VariantResult,
} from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { payload, withoutNulls } from '../common/payload.js';
import { withBidFields } from '../markets/inputs.js';
import { DispatchMethodEnum } from '../runs/dispatch-inputs.js';
import { StudyInput } from '../studies/inputs.js';
import { loadStudyResults } from '../studies/loaders.js';
import { StudyPayload } from '../studies/resolvers.js';
import { StudyType, StudyVariantType } from '../studies/types.js';
import {
  BalancingField,
  UncertaintyField,
  UnservedEnergyPriceField,
  type UncertaintyInput,
} from '../dispatch/dispatch-options-input.js';
import { loadSettlements } from './loaders.js';
import { SettledTotalsType } from '../dispatch/settlement-type.js';
import { StrategyComparisonType } from './strategy-types.js';

@InputType({ description: 'How the strategies before the auction bid.' })
class StrategyBiddingInput extends withBidFields(Object) {}

@InputType({ description: 'The past days on which to compare planning strategies for a scenario.' })
class StrategyStudyStartInput extends StudyInput {
  @Field(() => String, { description: 'The key of the scenario, which is taken at its head.' })
  scenario!: string;

  @Field(() => DispatchMethodEnum, {
    nullable: true,
    defaultValue: 'EXACT',
    description: 'For PERSISTENCE, FORECAST and INTRADAY. The others are always exact.',
  })
  override method?: MethodName;

  @Field(() => String, {
    nullable: true,
    description:
      "Plan each day at this time of the day before, as HH:MM in the portfolio's zone. At its start if left out.",
  })
  localTime?: string;

  @UncertaintyField('Settings of the strategy UNCERTAIN.')
  uncertainty?: UncertaintyInput;

  @Field(() => Int, {
    nullable: true,
    description: `Hours between the re-dispatches of INTRADAY, from 1 to 12; ${DEFAULT_REDISPATCH_HOURS} if left out.`,
  })
  redispatchEveryHours?: number;

  @Field(() => StrategyBiddingInput, {
    nullable: true,
    description:
      'Adds FIXED_POSITION and BID_CURVES, which know nothing that came after the gate; `{}` takes the defaults. A plant with no forecast of power is then compared with FORECAST alone.',
  })
  bidding?: object;

  @BalancingField()
  balancing?: BalancingRule;

  @UnservedEnergyPriceField()
  unservedEnergyPrice?: number;
}

function currentSettlements(context: RequestContext, { runs }: VariantResult) {
  return Promise.all(runs.map(async (run) => (await loadSettlements(context, run.id))[0] ?? null));
}

@Resolver(() => StudyType)
export class StrategyStudyResolver {
  @Mutation(() => StudyPayload, {
    description:
      'Queues a study that plans past days on persistence, on the forecast, under uncertainty, intraday and before the auction, and settles them.',
  })
  strategyStudyStart(
    @Ctx() context: RequestContext,
    @Arg('input', () => StrategyStudyStartInput, { description: 'What to compare.' }) input: StrategyStudyStartInput,
  ) {
    return payload(async () => ({ study: await startStrategyStudy(context, withoutNulls(input)) }));
  }

  @FieldResolver(() => StrategyComparisonType, {
    nullable: true,
    description: 'For a study of planning strategies, once a day is settled for all of them.',
  })
  async strategyComparison(@Root() study: Study, @Ctx() context: RequestContext) {
    const { variants } = await loadStudyResults(context, study.id);
    if (!variants.every((variant) => variant.strategy)) return null;
    const settled = await Promise.all(
      variants.map(async (variant) => [variant.strategy, await currentSettlements(context, variant)]),
    );
    return compareStrategies(study.days, Object.fromEntries(settled) as SettledDays);
  }
}

@Resolver(() => StudyVariantType)
export class SettledVariantResolver {
  @FieldResolver(() => SettledTotalsType, {
    nullable: true,
    description: 'What its plans cost in the event. Null unless every day is settled.',
  })
  async settledTotals(@Root() variant: VariantResult, @Ctx() context: RequestContext) {
    return addUpSettlements(await currentSettlements(context, variant));
  }
}
