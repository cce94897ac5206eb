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
  Resolver,
  Root,
} from 'type-graphql';
import { readPage } from '../../core/pages.js';
import type { BalancingRule } from '../../dispatch/index.js';
import type { Routine, RoutineFiring, Scenario } from '../../platform/database.js';
import { setRoutine, settingsOf, stopRoutine } from '../../routines/routines.js';
import { withDefaultStep } from '../../runs/dispatch/request.js';
import type { RequestContext } from '../common/context.js';
import { defineConnection, PageArgs } from '../common/pages.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import { DateScalar, DateTimeScalar, JsonScalar } from '../common/scalars.js';
import { loadPortfolio, loadScenario } from '../portfolios/loaders.js';
import { ScenarioType } from '../portfolios/types.js';
import { withSolveFields } from '../runs/dispatch-inputs.js';
import { DispatchRunType } from '../runs/dispatch-run-type.js';
import { loadRun } from '../runs/loaders.js';
import { RunErrorType } from '../runs/run-type.js';
import {
  BalancingField,
  UncertaintyField,
  UnservedEnergyPriceField,
  type UncertaintyInput,
} from './dispatch-options-input.js';
import { loadFirings, loadRoutine } from './loaders.js';
import { RoutineFiringType, RoutineType } from './routine-types.js';

@InputType({ description: 'The scenario whose routine is to stop.' })
class RoutineStopInput {
  @Field(() => String, { description: 'The key of the portfolio.' })
  portfolio!: string;

  @Field(() => String, { description: 'The key of the scenario.' })
  scenario!: string;
}

@InputType({ description: 'When and how to dispatch a scenario every day.' })
class RoutineSetInput extends withSolveFields(RoutineStopInput) {
  @Field(() => String, { description: "When to dispatch the next day, as HH:MM in the portfolio's zone." })
  localTime!: string;

  @UncertaintyField('Plans each day for trajectories drawn from the forecast quantiles.')
  uncertainty?: UncertaintyInput;

  @BalancingField()
  balancing?: BalancingRule;

  @UnservedEnergyPriceField()
  unservedEnergyPrice?: number;

  @Field(() => Int, { nullable: true, description: 'The seed of each run.' })
  seed?: number;

  @Field(() => String, { nullable: true, description: 'The label of each run.' })
  label?: string;
}

@ObjectType({ description: 'The outcome of changing a routine.' })
class RoutinePayload extends Payload {
  @Field(() => RoutineType, { nullable: true, description: 'The routine; null on an error.' })
  routine?: Routine;
}

const RoutineFiringConnection = defineConnection('RoutineFiring', () => RoutineFiringType);

@Resolver(() => RoutineType)
export class RoutineResolver {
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

  @FieldResolver(() => ScenarioType, { description: 'The scenario, which is dispatched at its head.' })
  scenario(@Root() routine: Routine, @Ctx() context: RequestContext) {
    return loadScenario(context, routine.scenarioId);
  }

  @FieldResolver(() => JsonScalar, {
    description: 'What it gives `dispatchStart`, besides the day and the parent run.',
  })
  async dispatchInput(@Root() routine: Routine, @Ctx() context: RequestContext) {
    const scenario = await loadScenario(context, routine.scenarioId);
    return withDefaultStep(settingsOf(routine), (await loadPortfolio(context, scenario!.portfolioId))!);
  }

  @FieldResolver(() => DateTimeScalar, {
    nullable: true,
    description: 'When it is next due; in the past while it catches up. Null once stopped.',
  })
  nextFireAt(@Root() routine: Routine) {
    return routine.enabled ? routine.nextFireAt : null;
  }

  @FieldResolver(() => DateScalar, { nullable: true, description: 'The day that it dispatches then.' })
  nextDay(@Root() routine: Routine) {
    return routine.enabled ? routine.nextDay : null;
  }

  @FieldResolver(() => RoutineFiringConnection, { description: 'Its firings, newest first.' })
  firings(@Root() { scenarioId }: Routine, @Args(() => PageArgs) page: PageArgs, @Ctx() context: RequestContext) {
    return readPage<RoutineFiring>(page, { by: 'id', positionOf: (firing) => firing.id }, (take, before) =>
      loadFirings(context, { scenarioId, take, before }),
    );
  }
}

@Resolver(() => RoutineFiringType)
export class RoutineFiringResolver {
  @FieldResolver(() => DispatchRunType, {
    nullable: true,
    description: 'The run that it started; null if it could not.',
  })
  run(@Root() firing: RoutineFiring, @Ctx() context: RequestContext) {
    return loadRun(context, firing.runId);
  }

  @FieldResolver(() => RunErrorType, { nullable: true, description: 'Why its run could not start, or why it failed.' })
  async error(@Root() firing: RoutineFiring, @Ctx() context: RequestContext) {
    const { errorCode, errorMessage } = (await loadRun(context, firing.runId)) ?? firing;
    return errorCode && { code: errorCode, message: errorMessage };
  }
}

@Resolver(() => ScenarioType)
export class ScenarioRoutineResolver {
  @FieldResolver(() => RoutineType, { nullable: true, description: 'Its daily routine, if it was ever given one.' })
  routine(@Root() scenario: Scenario, @Ctx() context: RequestContext) {
    return loadRoutine(context, scenario.id);
  }
}
