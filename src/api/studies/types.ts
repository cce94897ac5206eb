import { Ctx, Field, Float, ID, Int, ObjectType, Root } from 'type-graphql';
import type { Study } from '../../platform/database.js';
import type { VariantResult } from '../../runs/index.js';
import { ActorType } from '../common/actor.js';
import type { RequestContext } from '../common/context.js';
import { DateScalar, DateTimeScalar } from '../common/scalars.js';
import { loadPortfolio, loadScenario, loadVersion } from '../portfolios/loaders.js';
import { PortfolioType, ScenarioType, ScenarioVersionType } from '../portfolios/types.js';
import { DispatchRunType } from '../dispatch/dispatch-run-type.js';
import { loadRun } from '../runs/loaders.js';
import { DispatchTotalsType } from '../dispatch/result-types.js';
import { RunStatusEnum } from '../runs/run-type.js';
import { ParameterValueType } from '../dispatch/source-types.js';
import { loadStudyResults, loadStudyState } from './loaders.js';

@ObjectType('RunCounts', { description: 'How many runs have each status.' })
class RunCountsType {
  @Field(() => Int, { description: 'All of them.' })
  total!: number;

  @Field(() => Int, { description: 'Those that wait for a worker.' })
  queued!: number;

  @Field(() => Int, { description: 'Those that a worker has.' })
  running!: number;

  @Field(() => Int, { description: 'Those that have a schedule.' })
  succeeded!: number;

  @Field(() => Int, { description: 'Those that failed.' })
  failed!: number;

  @Field(() => Int, { description: 'Those that were cancelled.' })
  cancelled!: number;
}

@ObjectType('StudyVariant', { description: 'One way to plan the days of a study.' })
export class StudyVariantType {
  @Field(() => Int, { description: 'Its position in the study, from 0.' })
  index!: number;

  @Field(() => String, { description: 'What it is, in words.' })
  label!: string;

  @Field(() => ScenarioType, { description: 'The scenario that it plans.' })
  scenario(@Root() variant: VariantResult, @Ctx() context: RequestContext) {
    return loadScenario(context, variant.scenarioId);
  }

  @Field(() => ScenarioVersionType, { description: "The scenario's version when the study started." })
  version(@Root() variant: VariantResult, @Ctx() context: RequestContext) {
    return loadVersion(context, variant.versionId);
  }

  @Field(() => ParameterValueType, {
    nullable: true,
    description: 'The value that it sets, if the study varies a parameter.',
  })
  parameter!: ParameterValueType | null;

  @Field(() => RunCountsType, { description: 'Where its runs stand.' })
  runCounts!: RunCountsType;

  @Field(() => DispatchTotalsType, {
    nullable: true,
    description:
      'Sums over all days. Null unless each has succeeded, since a variant that lacks a day would look cheaper.',
  })
  totals!: DispatchTotalsType | null;

  @Field(() => DispatchTotalsType, {
    nullable: true,
    description: "Sums over the study's `commonDays`, comparable at any time. Null while there are none.",
  })
  commonDayTotals!: DispatchTotalsType | null;

  @Field(() => [DispatchRunType], { name: 'runs', description: 'Its run for each day, in order.' })
  storedRuns(@Root() variant: VariantResult, @Ctx() context: RequestContext) {
    return Promise.all(variant.runs.map((run) => loadRun(context, run.id)));
  }
}

@ObjectType('Study', { description: 'One dispatch run for each variant and day, all on the data of one moment.' })
export class StudyType {
  @Field(() => ID, { description: 'Identifies the study.' })
  id!: string;

  @Field(() => String, { nullable: true, description: 'The label that it was started with, which its runs have too.' })
  label!: string | null;

  @Field(() => [DateScalar], { description: 'The days that it plans, in order.' })
  days!: string[];

  @Field(() => DateTimeScalar, { description: 'When it was accepted.' })
  createdAt!: Date;

  @Field(() => ActorType, { description: 'Who started it.' })
  createdBy(@Root() study: Study): ActorType {
    return { id: study.createdById, name: study.createdByName };
  }

  @Field(() => PortfolioType, { description: 'The portfolio that it belongs to.' })
  portfolio(@Root() study: Study, @Ctx() context: RequestContext) {
    return loadPortfolio(context, study.portfolioId);
  }

  @Field(() => RunStatusEnum, {
    description: 'Once all its runs have finished: CANCELLED if any was, else FAILED if any did, else SUCCEEDED.',
  })
  async status(@Root() study: Study, @Ctx() context: RequestContext) {
    return (await loadStudyState(context, study)).status;
  }

  @Field(() => Float, { description: 'The share of the work that is over, from 0 to 1.' })
  async progress(@Root() study: Study, @Ctx() context: RequestContext) {
    return (await loadStudyState(context, study)).progress;
  }

  @Field(() => RunCountsType, { description: 'Where its runs stand.' })
  async runCounts(@Root() study: Study, @Ctx() context: RequestContext) {
    return (await loadStudyState(context, study)).runCounts;
  }

  @Field(() => DateTimeScalar, { nullable: true, description: 'When its last run finished.' })
  async finishedAt(@Root() study: Study, @Ctx() context: RequestContext) {
    return (await loadStudyState(context, study)).finishedAt;
  }

  @Field(() => [DateScalar], { description: 'The days on which every variant has succeeded.' })
  async commonDays(@Root() study: Study, @Ctx() context: RequestContext) {
    return (await loadStudyResults(context, study.id)).commonDays;
  }

  @Field(() => [StudyVariantType], { name: 'variants', description: 'The variants, by scenario and then by value.' })
  async variantResults(@Root() study: Study, @Ctx() context: RequestContext) {
    return (await loadStudyResults(context, study.id)).variants;
  }
}
