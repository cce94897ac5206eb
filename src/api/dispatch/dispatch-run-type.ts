import { Ctx, Field, FieldResolver, Float, Int, ObjectType, Resolver, Root } from 'type-graphql';
import type { Run } from '../../platform/database.js';
import { outputOf, requestOf, runInputsOf } from '../../runs/index.js';
import { spanOf } from '../../series/index.js';
import type { RequestContext } from '../common/context.js';
import { DateScalar, DateTimeScalar, JsonScalar } from '../common/scalars.js';
import { loadPortfolio, loadScenario, loadVersion } from '../portfolios/loaders.js';
import { ScenarioType, ScenarioVersionType } from '../portfolios/types.js';
import { DispatchMethodEnum } from '../runs/dispatch-inputs.js';
import { loadCaseFile, loadInputs, loadRun } from '../runs/loaders.js';
import { ReplayVerdictType } from './result-types.js';
import { RunType } from '../runs/run-type.js';
import { InputSourceType, ParameterValueType } from './source-types.js';

@ObjectType('DispatchRun', {
  implements: RunType,
  description: 'A plan for the assets of a scenario. The fields of its result are null until it has succeeded.',
})
export class DispatchRunType {
  @Field(() => DateScalar, { description: 'The local day on which the plan starts.' })
  day!: string;

  @Field(() => Int, {
    nullable: true,
    description: 'Counts the runs of this scenario and day from 1. Null for a replay.',
  })
  number!: number | null;

  @Field(() => DispatchMethodEnum, { description: 'How the schedule is found.' })
  method!: string;

  @Field(() => Boolean, {
    description:
      'True for a run of `bidStart`. Its result is `bids`; its schedule only shows the day at the forecast prices, and is never published or settled.',
  })
  isBid!: boolean;
}

/** What was asked for, and from what. DispatchResultResolver adds the answer. */
@Resolver(() => DispatchRunType)
export class DispatchRequestResolver {
  @FieldResolver(() => ScenarioType, { description: 'The scenario that it plans.' })
  scenario(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadScenario(context, run.scenarioId);
  }

  @FieldResolver(() => ScenarioVersionType, { description: 'The version of the scenario that it pinned.' })
  version(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadVersion(context, run.versionId);
  }

  @FieldResolver(() => ParameterValueType, {
    nullable: true,
    description: 'What a study changed in that version, if anything.',
  })
  parameter(@Root() run: Run) {
    return requestOf(run).parameter;
  }

  @FieldResolver(() => String, { description: 'The currency of its costs and prices.' })
  async currency(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadPortfolio(context, run.portfolioId))!.currency;
  }

  @FieldResolver(() => DateTimeScalar, { description: 'When the first period starts.' })
  start(@Root() run: Run) {
    return new Date(requestOf(run).horizon.startMs);
  }

  @FieldResolver(() => DateTimeScalar, { description: 'When the last period ends.' })
  end(@Root() run: Run) {
    return new Date(spanOf(requestOf(run).horizon).toMs);
  }

  @FieldResolver(() => Int, { description: 'The length of a period, in minutes.' })
  stepMinutes(@Root() run: Run) {
    return requestOf(run).horizon.stepMinutes;
  }

  @FieldResolver(() => Int, { description: 'How many periods it plans.' })
  periodCount(@Root() run: Run) {
    return requestOf(run).horizon.periods;
  }

  @FieldResolver(() => Float, { description: 'The time allowed for solving, in seconds.' })
  timeLimitSeconds(@Root() run: Run) {
    return requestOf(run).timeLimitSeconds;
  }

  @FieldResolver(() => JsonScalar, { description: 'The fields of `DispatchSettingsInput` that it was started with.' })
  settings(@Root() run: Run) {
    return requestOf(run).settings;
  }

  @FieldResolver(() => [InputSourceType], {
    nullable: true,
    description: 'Every series and forecast behind `caseFile`.',
  })
  async inputs(@Root() run: Run, @Ctx() context: RequestContext) {
    const inputs = await loadInputs(context, run);
    return inputs && runInputsOf(inputs);
  }

  @FieldResolver(() => JsonScalar, {
    nullable: true,
    description: 'The frozen case, which `windlass dispatch` solves. A run that failed in solving has it too.',
  })
  caseFile(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadCaseFile(context, run);
  }

  @FieldResolver(() => DispatchRunType, {
    nullable: true,
    description: 'For a replay, the run whose case it solves again.',
  })
  replayOf(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadRun(context, run.replayOfId);
  }

  @FieldResolver(() => ReplayVerdictType, {
    nullable: true,
    description: 'For a finished replay, whether it came out the same.',
  })
  replay(@Root() run: Run) {
    return outputOf(run)?.replay;
  }
}
