import { Arg, Ctx, Field, FieldResolver, Float, ID, InputType, Int, Mutation, Resolver, Root } from 'type-graphql';
import { positionOf } from '../../dispatch/index.js';
import type { Run } from '../../platform/database.js';
import {
  costBasisOf,
  repeatDispatch,
  requestOf,
  startRedispatch,
  type CostBasis,
  type MethodName,
} from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { defineEnum, payload, withoutNulls } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';
import { DispatchMethodEnum, DispatchSettingsInput } from '../runs/dispatch-inputs.js';
import { DispatchRunType } from '../dispatch/dispatch-run-type.js';
import { loadCaseFile, loadRun, loadSolvedResult } from '../runs/loaders.js';
import { DispatchRunPayload } from '../dispatch/run-mutations.js';
import { PlantStateInput } from '../dispatch/dispatch-options-input.js';
import { loadSettlements } from './loaders.js';
import { SettlementType } from '../dispatch/settlement-type.js';
import { DispatchUncertaintyType } from './uncertainty-type.js';

const CostBasisEnum = defineEnum<CostBasis>('CostBasis', "What a run's total cost is.", {
  SCHEDULE: 'The cost of its one schedule.',
  EXPECTED: 'The mean over its trajectories.',
  RISK_WEIGHTED: 'That mean, mixed with the mean of the dearest trajectories.',
});

@InputType({
  description:
    'From where to plan again: a period or a start. Settings that are left out are those of the parent, but for `uncertainty`.',
})
class RedispatchStartInput extends PlantStateInput {
  @Field(() => ID, { description: 'The run that gives the state, the grid position and the end.' })
  parentRunId!: string;

  @Field(() => Int, { nullable: true, description: "The first of the parent's periods to plan again, counted from 0." })
  period?: number;

  @Field(() => DateTimeScalar, { nullable: true, description: 'In place of `period`: when that period starts.' })
  start?: Date;

  @Field(() => DateTimeScalar, {
    nullable: true,
    description: 'Forecast from what was known by this time. If left out, the new start, or now if that is earlier.',
  })
  asOf?: Date;

  @Field(() => Int, { nullable: true, description: "The number of the scenario's version; its head if left out." })
  version?: number;

  @Field(() => DispatchMethodEnum, { nullable: true, description: 'How to find a schedule.' })
  method?: MethodName;

  @Field(() => Float, { nullable: true, description: 'The limit on solving, in seconds.' })
  timeLimitSeconds?: number;

  @Field(() => DispatchSettingsInput, { nullable: true, description: 'Settings of the method.' })
  settings?: DispatchSettingsInput;
}

@InputType({ description: 'The run to plan again.' })
class RunRepeatInput {
  @Field(() => ID, { description: 'A dispatch run, which may have failed.' })
  runId!: string;

  @Field(() => Boolean, {
    nullable: true,
    description: 'True uses all that is known now. Otherwise a plan that has begun uses what was known at its start.',
  })
  latestData?: boolean;
}

@Resolver(() => DispatchRunType)
export class RunOperationsResolver {
  @Mutation(() => DispatchRunPayload, {
    description:
      "Queues a run with another's periods, settings, state and position, on its scenario's head and fresh data.",
  })
  runRepeat(
    @Ctx() context: RequestContext,
    @Arg('input', () => RunRepeatInput, { description: 'The run.' }) input: RunRepeatInput,
  ) {
    return payload(async () => ({ run: await repeatDispatch(context, withoutNulls(input)) }));
  }

  @Mutation(() => DispatchRunPayload, {
    description: "Queues a run for the rest of another's horizon, with fresh forecasts and its grid position as given.",
  })
  redispatchStart(
    @Ctx() context: RequestContext,
    @Arg('input', () => RedispatchStartInput, { description: 'From where.' }) input: RedispatchStartInput,
  ) {
    return payload(async () => ({ run: await startRedispatch(context, withoutNulls(input)) }));
  }

  @FieldResolver(() => SettlementType, {
    nullable: true,
    description: 'The plan played against the latest actuals. Null until they are in, and for a replay.',
  })
  async settlement(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await this.settlements(run, context))[0];
  }

  @FieldResolver(() => [SettlementType], { description: 'One for each state of the actuals, newest first.' })
  async settlements(@Root() run: Run, @Ctx() context: RequestContext) {
    return run.finishedAt ? loadSettlements(context, run.id) : [];
  }

  @FieldResolver(() => DispatchRunType, { nullable: true, description: 'The run whose state this one started from.' })
  parentRun(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadRun(context, requestOf(run).operations.parentRunId ?? null);
  }

  @FieldResolver(() => [Float], {
    nullable: true,
    description:
      'The day-ahead grid position of each period in MW, import positive. Null too for an island and for a bid.',
  })
  async positionMw(@Root() run: Run, @Ctx() context: RequestContext) {
    if (run.isBid) return null;
    const [caseFile, result] = await Promise.all([loadCaseFile(context, run), loadSolvedResult(context, run)]);
    return caseFile && result && positionOf(caseFile, result);
  }

  @FieldResolver(() => CostBasisEnum, {
    description: 'What `totalCost` is. Unlike `uncertainty`, it suits long lists.',
  })
  costBasis(@Root() run: Run) {
    return costBasisOf(run).basis;
  }

  @FieldResolver(() => DispatchUncertaintyType, {
    nullable: true,
    description: 'The distribution of cost, for a run that was planned on trajectories.',
  })
  async uncertainty(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSolvedResult(context, run))?.uncertainty;
  }
}
