import { Arg, Ctx, Field, Float, ID, ObjectType, Query, Resolver } from 'type-graphql';
import { compareRuns, MAX_COMPARED_RUNS, type ComparisonFlag } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { defineEnum } from '../common/payload.js';
import { AssetChangeType, FieldChangeType } from '../portfolios/diff-types.js';
import { DispatchRunType } from './dispatch-run-type.js';
import { CostBreakdownType, CurtailmentType } from './result-types.js';
import { InputSourceType } from './source-types.js';

const ComparisonFlagCodeEnum = defineEnum<ComparisonFlag['code']>(
  'ComparisonFlagCode',
  'Why runs are not like for like.',
  {
    DIFFERENT_CURRENCY: 'Their currencies differ, so no costs are subtracted.',
    DIFFERENT_HORIZON: 'They cover different times, so totals are subtracted but periods are not.',
    DIFFERENT_STEP: 'Their periods differ in length, so totals are subtracted but periods are not.',
    DIFFERENT_COST_BASIS: 'Their totals weigh outcomes differently, so a difference is no saving or loss by itself.',
    BID_AGAINST_PLAN:
      'One is a bid, made before prices were known, and the other a plan. Only their inputs are compared.',
    NO_SCHEDULE: 'The run has not succeeded, so only its inputs are compared.',
  },
);

@ObjectType('ComparisonFlag', { description: 'One way in which a run is not like for like with the baseline.' })
class ComparisonFlagType {
  @Field(() => ComparisonFlagCodeEnum, { description: 'Which way.' })
  code!: string;

  @Field(() => String, { description: 'The particulars, in words.' })
  message!: string;

  @Field(() => DispatchRunType, { description: 'The run that it is about.' })
  run!: DispatchRunType;
}

@ObjectType('InputChange', { description: 'A field of an asset that two runs took from different sources.' })
class InputChangeType {
  @Field(() => String, { description: "The asset's key." })
  asset!: string;

  @Field(() => String, { description: 'Its field, such as `availableMw`.' })
  field!: string;

  @Field(() => InputSourceType, {
    nullable: true,
    description: "The baseline's source. Null if it read no series for this field.",
  })
  before!: InputSourceType | null;

  @Field(() => InputSourceType, {
    nullable: true,
    description: "The run's source. Null if it read no series for this field.",
  })
  after!: InputSourceType | null;
}

@ObjectType('InputDifferences', { description: 'What differed in the inputs of two runs.' })
class InputDifferencesType {
  @Field(() => [AssetChangeType], { description: "The assets that differ, with a study's parameter applied." })
  assets!: AssetChangeType[];

  @Field(() => [FieldChangeType], {
    description: 'Differences in horizon, `asOf`, method, seed, settings, parameter and engine version.',
  })
  settings!: FieldChangeType[];

  @Field(() => [InputChangeType], {
    nullable: true,
    description: 'Fields whose series or values differ, forecasts included. Null if a run has no case.',
  })
  series!: InputChangeType[] | null;

  @Field(() => [InputChangeType], {
    nullable: true,
    description: 'Fields forecast by different models. Null if a run has no case.',
  })
  models!: InputChangeType[] | null;
}

@ObjectType('ScheduleDifference', { description: "How one of an asset's powers differs between two runs." })
class ScheduleDifferenceType {
  @Field(() => String, { description: "The asset's key." })
  asset!: string;

  @Field(() => String, { description: 'Its field in the schedule, such as `powerMw` or `chargeMw`.' })
  field!: string;

  @Field(() => String, { description: 'The same in words, such as "charge".' })
  label!: string;

  @Field(() => Float, {
    nullable: true,
    description: 'Its energy in the baseline, in MWh. Null if that lacks the asset.',
  })
  baselineMwh!: number | null;

  @Field(() => Float, { nullable: true, description: 'Its energy in the run, in MWh. Null if that lacks the asset.' })
  runMwh!: number | null;

  @Field(() => Float, { description: 'The run less the baseline, in MWh. An asset that is lacking counts as idle.' })
  differenceMwh!: number;

  @Field(() => [Float], {
    nullable: true,
    description: 'The same for each period, in MW. Null unless both have the same periods.',
  })
  differenceMw!: number[] | null;
}

@ObjectType('RunDifference', {
  description: 'A run less the baseline. What cannot be subtracted is null, and is flagged.',
})
class RunDifferenceType {
  @Field(() => DispatchRunType, { description: 'The run.' })
  run!: DispatchRunType;

  @Field(() => [ComparisonFlagType], { description: 'How it is not like for like with the baseline.' })
  flags!: ComparisonFlagType[];

  @Field(() => Float, {
    nullable: true,
    description: 'The difference in total cost, in currency. Negative if the run is cheaper.',
  })
  totalCost!: number | null;

  @Field(() => Boolean, {
    nullable: true,
    description:
      "True if the cheaper run costs less than the other's lower bound, so better solving cannot reverse the order.",
  })
  beyondGap!: boolean | null;

  @Field(() => CostBreakdownType, { nullable: true, description: 'The difference in each cost.' })
  costs!: CostBreakdownType | null;

  @Field(() => CurtailmentType, { nullable: true, description: 'The difference in curtailment.' })
  curtailment!: CurtailmentType | null;

  @Field(() => Float, { nullable: true, description: 'The difference in emissions, in tonnes.' })
  emissionsTonnes!: number | null;

  @Field(() => [ScheduleDifferenceType], { nullable: true, description: "The difference in each asset's schedule." })
  schedules!: ScheduleDifferenceType[] | null;

  @Field(() => InputDifferencesType, { description: 'What differed in the inputs.' })
  inputs!: InputDifferencesType;
}

@ObjectType('RunComparison', { description: 'Dispatch runs held against the first of them.' })
class RunComparisonType {
  @Field(() => [DispatchRunType], { description: 'All of them, in the order given.' })
  runs!: DispatchRunType[];

  @Field(() => DispatchRunType, { description: 'The first.' })
  baseline!: DispatchRunType;

  @Field(() => Boolean, { description: 'Whether all have a schedule, the same currency and the same periods.' })
  comparable!: boolean;

  @Field(() => [ComparisonFlagType], { description: 'Why not.' })
  flags!: ComparisonFlagType[];

  @Field(() => [RunDifferenceType], { description: 'One for each run after the first.' })
  differences!: RunDifferenceType[];
}

@Resolver()
export class ComparisonResolver {
  @Query(() => RunComparisonType, { description: 'Compares the results and inputs of dispatch runs.' })
  runComparison(
    @Ctx() context: RequestContext,
    @Arg('runIds', () => [ID], { description: `From 2 to ${MAX_COMPARED_RUNS} runs; the first is the baseline.` })
    runIds: string[],
  ) {
    return compareRuns(context, runIds);
  }
}
