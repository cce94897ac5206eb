import { Arg, Ctx, Field, Mutation, ObjectType, Resolver } from 'type-graphql';
import type { Routine, RoutineTask } from '../../platform/database.js';
import { requestDay, setRoutine, stopRoutine } from '../../routines/index.js';
import type { RequestContext } from '../common/context.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import { RoutineRunInput, RoutineSetInput, RoutineStopInput } from './inputs.js';
import { RoutineTaskType, RoutineType } from './types.js';

@ObjectType({ description: 'The outcome of changing a routine.' })
class RoutinePayload extends Payload {
  @Field(() => RoutineType, { nullable: true, description: 'The routine; null on an error.' })
  routine?: Routine;
}

@ObjectType({ description: 'The outcome of asking a routine for a plan.' })
class RoutineTaskPayload extends Payload {
  @Field(() => RoutineTaskType, { nullable: true, description: 'The task, which a worker takes up; null on an error.' })
  task?: RoutineTask;
}

@Resolver()
export class RoutineMutations {
  @Mutation(() => RoutinePayload, {
    description: "Creates a scenario's routine or replaces its settings, and starts it.",
  })
  routineSet(
    @Ctx() context: RequestContext,
    @Arg('input', () => RoutineSetInput, { description: 'When and how.' }) input: RoutineSetInput,
  ) {
    return payload(async () => ({ routine: await setRoutine(context, withoutNulls(input)) }));
  }

  @Mutation(() => RoutinePayload, { description: "Stops a scenario's routine. Its firings and runs are kept." })
  routineStop(
    @Ctx() context: RequestContext,
    @Arg('input', () => RoutineStopInput, { description: 'The scenario.' }) input: RoutineStopInput,
  ) {
    return payload(async () => ({ routine: await stopRoutine(context, withoutNulls(input)) }));
  }

  @Mutation(() => RoutineTaskPayload, {
    description: 'Has a routine plan today or tomorrow now. If it publishes, that plan replaces whatever is in force.',
  })
  routineRun(
    @Ctx() context: RequestContext,
    @Arg('input', () => RoutineRunInput, { description: 'The scenario and the day.' }) input: RoutineRunInput,
  ) {
    return payload(async () => ({ task: await requestDay(context, withoutNulls(input)) }));
  }
}
