import {
  Arg,
  Args,
  ArgsType,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Resolver,
  Root,
} from 'type-graphql';
import { placesOf } from '../../dispatch/index.js';
import { reservePlans } from '../../dispatch/index.js';
import { SettledReserveType } from '../reserves/index.js';
import { atStepOfPlan, periodsOf, scheduleOf, settleRun, type SettlementDetails } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { payload, Payload } from '../common/payload.js';
import { JsonScalar } from '../common/scalars.js';
import { DispatchRunType } from '../dispatch/dispatch-run-type.js';
import { loadRun } from '../runs/loaders.js';
import { PlaceScheduleType } from '../dispatch/place-type.js';
import { CostBreakdownType, CurtailmentType } from '../dispatch/result-types.js';
import { DispatchPeriodType, ScheduleType } from '../dispatch/schedule-types.js';
import { loadSettlementDetails, toSettlementRoot, type SettlementRoot } from './loaders.js';
import { SettlementType } from '../dispatch/settlement-type.js';

@InputType({ description: 'The run to settle.' })
class RunSettleInput {
  @Field(() => ID, { description: 'The id of a dispatch run that has succeeded.' })
  runId!: string;
}

@ObjectType({ description: 'The outcome of settling a run.' })
class RunSettlePayload extends Payload {
  @Field(() => SettlementType, { nullable: true, description: "The run's current settlement; null on an error." })
  settlement?: SettlementRoot;
}

@ArgsType()
class StepArgs {
  @Field(() => Boolean, {
    nullable: true,
    description:
      "True gives the settlement's own `stepMinutes`. Otherwise each of the run's periods has its mean, or its last state.",
  })
  finest?: boolean | null;
}

async function loadLists(context: RequestContext, id: string, { finest }: StepArgs) {
  const details = await loadSettlementDetails(context, id);
  return finest ? details : atStepOfPlan(details);
}

/** What happened, in the shape of a plan. Nothing was optimised, so there are no marginal values. */
function asResult({ schedule, curtailment, links, places }: SettlementDetails) {
  const unpriced = links.map((link) => ({ ...link, valuePerMw: null, savingOfOneMoreMw: null }));
  return { schedule, curtailment, links: unpriced, places, marginalPrices: null };
}

@Resolver(() => SettlementType)
export class SettlementResolver {
  @Mutation(() => RunSettlePayload, {
    description:
      'Settles a run now, or says which actuals are missing. Workers do this by themselves as actuals come in. ' +
      'Unchanged actuals return the settlement that exists.',
  })
  runSettle(
    @Ctx() context: RequestContext,
    @Arg('input', () => RunSettleInput, { description: 'The run.' }) input: RunSettleInput,
  ) {
    return payload(async () => ({ settlement: toSettlementRoot(await settleRun(context, input.runId)) }));
  }

  @FieldResolver(() => DispatchRunType, { description: 'The plan that was settled.' })
  run(@Root() { runId }: SettlementRoot, @Ctx() context: RequestContext) {
    return loadRun(context, runId);
  }

  @FieldResolver(() => Int, {
    description:
      "The step at which it was played and priced, in minutes: the finest of the run's, its actuals and its prices.",
  })
  async stepMinutes(@Root() { id }: SettlementRoot, @Ctx() context: RequestContext) {
    return (await loadSettlementDetails(context, id)).caseFile.stepMinutes;
  }

  @FieldResolver(() => CostBreakdownType, {
    description:
      'Of the assets and the grid: `realisedCost` without the charges for unserved, surplus and stored energy.',
  })
  async costs(@Root() { id }: SettlementRoot, @Ctx() context: RequestContext) {
    return (await loadSettlementDetails(context, id)).costs;
  }

  @FieldResolver(() => CurtailmentType, { description: 'Wind and sun that were not used, and why.' })
  async curtailment(
    @Root() { id }: SettlementRoot,
    @Ctx() context: RequestContext,
    @Args(() => StepArgs) step: StepArgs,
  ) {
    return (await loadLists(context, id, step)).curtailment;
  }

  @FieldResolver(() => Float, { description: 'Emissions of the gas units, in tonnes.' })
  async emissionsTonnes(@Root() { id }: SettlementRoot, @Ctx() context: RequestContext) {
    return (await loadSettlementDetails(context, id)).emissions.totalTonnes;
  }

  @FieldResolver(() => ScheduleType, {
    description: 'What each asset would have done on the actual numbers. Simulated, not metered.',
  })
  async schedule(@Root() { id }: SettlementRoot, @Ctx() context: RequestContext, @Args(() => StepArgs) step: StepArgs) {
    const details = await loadLists(context, id, step);
    return scheduleOf(details.caseFile, asResult(details));
  }

  @FieldResolver(() => [PlaceScheduleType], { description: 'The simulated flow of each HVDC link, and of each site.' })
  async places(@Root() { id }: SettlementRoot, @Ctx() context: RequestContext, @Args(() => StepArgs) step: StepArgs) {
    const details = await loadLists(context, id, step);
    return placesOf(details.caseFile, details);
  }

  @FieldResolver(() => [DispatchPeriodType], {
    description: 'The simulated balance and the actual prices of each period.',
  })
  async periods(@Root() { id }: SettlementRoot, @Ctx() context: RequestContext, @Args(() => StepArgs) step: StepArgs) {
    const details = await loadLists(context, id, step);
    return periodsOf(details.caseFile, asResult(details));
  }

  @FieldResolver(() => [Float], {
    nullable: true,
    description: 'The grid flow less the position in each period, in MW; positive is short. Null for an island.',
  })
  async imbalanceMw(
    @Root() { id }: SettlementRoot,
    @Ctx() context: RequestContext,
    @Args(() => StepArgs) step: StepArgs,
  ) {
    return (await loadLists(context, id, step)).imbalanceMw;
  }

  @FieldResolver(() => [Float], { description: 'Demand that nothing could meet in each period, in MW.' })
  async unservedMw(
    @Root() { id }: SettlementRoot,
    @Ctx() context: RequestContext,
    @Args(() => StepArgs) step: StepArgs,
  ) {
    return (await loadLists(context, id, step)).unservedMw;
  }

  @FieldResolver(() => [Float], { description: 'Output that had nowhere to go in each period, in MW.' })
  async surplusMw(
    @Root() { id }: SettlementRoot,
    @Ctx() context: RequestContext,
    @Args(() => StepArgs) step: StepArgs,
  ) {
    return (await loadLists(context, id, step)).surplusMw;
  }

  @FieldResolver(() => [SettledReserveType], {
    description: 'Each reserve product, and what of it could not have been delivered.',
  })
  async reserves(@Root() { id }: SettlementRoot, @Ctx() context: RequestContext, @Args(() => StepArgs) step: StepArgs) {
    const details = await loadLists(context, id, step);
    return reservePlans(details.caseFile, details).map((plan, k) => ({ ...plan, ...details.reserveShortfalls![k] }));
  }

  @FieldResolver(() => JsonScalar, { description: 'The case with the actual numbers and the position of the plan.' })
  async caseFile(@Root() { id }: SettlementRoot, @Ctx() context: RequestContext, @Args(() => StepArgs) step: StepArgs) {
    return (await loadLists(context, id, step)).caseFile;
  }
}
