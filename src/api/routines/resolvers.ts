import { Arg, Args, Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import { localDay } from '../../core/days.js';
import { readPage } from '../../core/pages.js';
import type { Portfolio, Routine, RoutineFiring, RoutineStep, RoutineTask, Scenario } from '../../platform/database.js';
import { cureOf, definitionOf, intradayOf, settingsOf } from '../../routines/index.js';
import { withDefaultStep } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { defineConnection, PageArgs } from '../common/pages.js';
import { DateScalar, DateTimeScalar, JsonScalar } from '../common/scalars.js';
import { loadPortfolio, loadScenario } from '../portfolios/loaders.js';
import { PortfolioType, ScenarioType } from '../portfolios/types.js';
import { DispatchRunType } from '../dispatch/dispatch-run-type.js';
import { loadRun } from '../runs/loaders.js';
import { RunErrorType } from '../runs/run-type.js';
import { loadFirings, loadFiringsOfTask, loadLatestTasks, loadRoutine, loadRoutines, loadTasks } from './loaders.js';
import { RoutineFiringType, RoutineIntradayType, RoutineStepEnum, RoutineTaskType, RoutineType } from './types.js';

const RoutineFiringConnection = defineConnection('RoutineFiring', () => RoutineFiringType);
const RoutineTaskConnection = defineConnection('RoutineTask', () => RoutineTaskType);

async function portfolioOf(context: RequestContext, { scenarioId }: Routine): Promise<Portfolio> {
  return (await loadPortfolio(context, (await loadScenario(context, scenarioId))!.portfolioId))!;
}

@Resolver(() => RoutineType)
export class RoutineResolver {
  @FieldResolver(() => ScenarioType, { description: 'The scenario, which is dispatched at its head.' })
  scenario(@Root() routine: Routine, @Ctx() context: RequestContext) {
    return loadScenario(context, routine.scenarioId);
  }

  @FieldResolver(() => JsonScalar, {
    description: 'What it gives `dispatchStart`, besides the day and the parent run.',
  })
  async dispatchInput(@Root() routine: Routine, @Ctx() context: RequestContext) {
    return withDefaultStep(settingsOf(routine), await portfolioOf(context, routine));
  }

  @FieldResolver(() => JsonScalar, {
    description: 'The input of `routineSet` that made it, but for the portfolio and scenario.',
  })
  definition(@Root() routine: Routine) {
    return definitionOf(routine);
  }

  @FieldResolver(() => RoutineIntradayType, {
    nullable: true,
    description: 'How it plans again during the day, if it does.',
  })
  intraday(@Root() routine: Routine) {
    return intradayOf(routine);
  }

  @FieldResolver(() => DateTimeScalar, { nullable: true, description: 'When it next does so; null if it will not.' })
  nextIntradayAt(@Root() routine: Routine) {
    return routine.enabled ? routine.nextIntradayAt : null;
  }

  @FieldResolver(() => DateTimeScalar, {
    nullable: true,
    description: 'When it is next due; in the past while it catches up. Null once stopped.',
  })
  nextFireAt(@Root() routine: Routine) {
    return routine.enabled ? routine.nextFireAt : null;
  }

  @FieldResolver(() => DateTimeScalar, { nullable: true, description: 'When it next bids; null if it will not.' })
  nextBidAt(@Root() routine: Routine) {
    return routine.enabled ? routine.nextBidAt : null;
  }

  @FieldResolver(() => DateScalar, { nullable: true, description: 'The day that it dispatches then.' })
  nextDay(@Root() routine: Routine) {
    return routine.enabled ? routine.nextDay : null;
  }

  @FieldResolver(() => [RoutineTaskType], {
    description: 'Where it stands: the latest task of each step for today and for tomorrow, in order of time.',
  })
  async currentTasks(@Root() routine: Routine, @Ctx() context: RequestContext) {
    const fromDay = localDay(context.now().getTime(), (await portfolioOf(context, routine)).timeZone);
    return loadLatestTasks(context, { scenarioId: routine.scenarioId, fromDay });
  }

  @FieldResolver(() => RoutineTaskConnection, { description: 'Its history, newest day first.' })
  tasks(
    @Root() { scenarioId }: Routine,
    @Args(() => PageArgs) page: PageArgs,
    @Arg('step', () => RoutineStepEnum, { nullable: true, description: 'Only tasks of this step.' })
    step: RoutineStep | null,
    @Ctx() context: RequestContext,
  ) {
    return readPage<RoutineTask>(page, { by: 'id', positionOf: (task) => task.id }, (take, before) =>
      loadTasks(context, { scenarioId, take, before, step }),
    );
  }

  @FieldResolver(() => RoutineFiringConnection, { description: 'Its tries at whole days, newest day first.' })
  firings(@Root() { scenarioId }: Routine, @Args(() => PageArgs) page: PageArgs, @Ctx() context: RequestContext) {
    return readPage<RoutineFiring>(page, { by: 'id', positionOf: (firing) => firing.id }, (take, before) =>
      loadFirings(context, { scenarioId, take, before }),
    );
  }
}

@Resolver(() => RoutineTaskType)
export class RoutineTaskResolver {
  @FieldResolver(() => DispatchRunType, {
    nullable: true,
    description: 'The run of its latest try, if that started one.',
  })
  run(@Root() task: RoutineTask, @Ctx() context: RequestContext) {
    return loadRun(context, task.runId);
  }

  @FieldResolver(() => RunErrorType, { nullable: true, description: 'Why its latest try failed.' })
  error(@Root() { errorCode, errorMessage }: RoutineTask) {
    return errorCode && { code: errorCode, message: errorMessage };
  }

  @FieldResolver(() => String, {
    nullable: true,
    description: 'What a person can do, while it waits or once it is missed.',
  })
  cure(@Root() task: RoutineTask) {
    return cureOf(task);
  }

  @FieldResolver(() => [RoutineFiringType], { description: 'Its tries, newest first.' })
  firings(@Root() task: RoutineTask, @Ctx() context: RequestContext) {
    return loadFiringsOfTask(context, task.id);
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

@Resolver(() => PortfolioType)
export class PortfolioRoutinesResolver {
  @FieldResolver(() => [RoutineType], {
    description: "Its scenarios' routines, stopped ones too, by the scenario's key.",
  })
  routines(@Root() portfolio: Portfolio, @Ctx() context: RequestContext) {
    return loadRoutines(context, portfolio.id);
  }
}
