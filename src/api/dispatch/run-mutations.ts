import { Arg, Ctx, Field, ID, InputType, Int, Mutation, ObjectType, Resolver } from 'type-graphql';
import type { Run } from '../../platform/database.js';
import { cancelRun, startDispatch, startReplay } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import { DateScalar, DateTimeScalar } from '../common/scalars.js';
import { OperationOptionsInput } from './dispatch-options-input.js';
import { withSolveFields } from '../runs/dispatch-inputs.js';
import { DispatchRunType } from './dispatch-run-type.js';
import { RunType } from '../runs/run-type.js';

@InputType({ description: 'What to plan: a day, or a start and a number of periods.' })
class DispatchStartInput extends withSolveFields(OperationOptionsInput) {
  @Field(() => String, { description: 'The key of the portfolio.' })
  portfolio!: string;

  @Field(() => String, { description: 'The key of the scenario.' })
  scenario!: string;

  @Field(() => Int, { nullable: true, description: "The number of the scenario's version; its head if left out." })
  version?: number;

  @Field(() => DateScalar, {
    nullable: true,
    description: "A day in the portfolio's zone, which has 23 or 25 hours when the clocks change.",
  })
  day?: string;

  @Field(() => DateTimeScalar, { nullable: true, description: 'In place of `day`: when the first period starts.' })
  start?: Date;

  @Field(() => Int, { nullable: true, description: 'With `start`: how many periods, for at most 7 days.' })
  periods?: number;

  @Field(() => DateTimeScalar, {
    nullable: true,
    description: 'Use only what was known by this time. If left out, the start of the plan, or now if that is earlier.',
  })
  asOf?: Date;

  @Field(() => ID, {
    nullable: true,
    description:
      "Plans on this clearing's position, with energy paid at its prices. Unless they are given, the step and the initial state are its bid's.",
  })
  clearingId?: string;
}

@InputType({ description: 'The run to cancel.' })
class RunCancelInput {
  @Field(() => ID, { description: 'Its id.' })
  runId!: string;
}

@InputType({ description: 'The run to solve again.' })
class RunReplayInput {
  @Field(() => ID, { description: 'The id of a dispatch run that has a result.' })
  runId!: string;

  @Field(() => String, { nullable: true, description: 'A label for the replay.' })
  label?: string;

  @Field(() => String, {
    nullable: true,
    description: 'Makes a retry safe: the same key and input return the first replay.',
  })
  idempotencyKey?: string;
}

@ObjectType({ description: 'The outcome of starting a dispatch run.' })
export class DispatchRunPayload extends Payload {
  @Field(() => DispatchRunType, { nullable: true, description: 'The run; null on an error.' })
  run?: Run;
}

@ObjectType({ description: 'The outcome of cancelling a run.' })
class RunCancelPayload extends Payload {
  @Field(() => RunType, { nullable: true, description: 'The run; null on an error.' })
  run?: Run;
}

@Resolver()
export class RunMutations {
  @Mutation(() => DispatchRunPayload, {
    description: 'Queues a run that trains where no model fits, forecasts, freezes the case, solves and verifies.',
  })
  dispatchStart(
    @Ctx() context: RequestContext,
    @Arg('input', () => DispatchStartInput, { description: 'What to plan.' }) input: DispatchStartInput,
  ) {
    return payload(async () => ({ run: await startDispatch(context, withoutNulls(input)) }));
  }

  @Mutation(() => RunCancelPayload, { description: 'Cancels a queued or running run, and stops its work.' })
  runCancel(
    @Ctx() context: RequestContext,
    @Arg('input', () => RunCancelInput, { description: 'The run.' }) input: RunCancelInput,
  ) {
    return payload(async () => ({ run: await cancelRun(context, input.runId) }));
  }

  @Mutation(() => DispatchRunPayload, {
    description:
      "Queues a run that solves another's frozen case again. Its `replay` says whether the result is identical.",
  })
  runReplay(
    @Ctx() context: RequestContext,
    @Arg('input', () => RunReplayInput, { description: 'The run.' }) input: RunReplayInput,
  ) {
    return payload(async () => ({ run: await startReplay(context, withoutNulls(input)) }));
  }
}
