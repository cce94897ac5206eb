import { Field, Float, Int, ObjectType } from 'type-graphql';
import type { TargetKind } from '../../forecast/index.js';
import { defineEnum } from '../common/payload.js';

export const TargetKindEnum = defineEnum<TargetKind>('TargetKind', 'What a forecast is of.', {
  WIND: 'Wind power: between zero and the capacity.',
  PV: 'Solar power: the same, and zero at night.',
  LOAD: 'Demand.',
  PRICE: 'A price, which may be negative.',
});

@ObjectType('Scores', {
  description: "Errors of a forecast, in the series' unit unless named otherwise. Null where undefined.",
})
class ScoresType {
  @Field(() => Int, { description: 'Periods that have both a forecast and an actual, and were not curtailed.' })
  count!: number;

  @Field(() => Float, { nullable: true, description: 'Mean absolute error.' })
  mae!: number | null;

  @Field(() => Float, { nullable: true, description: 'Root mean square error.' })
  rmse!: number | null;

  @Field(() => Float, { nullable: true, description: 'Mean of forecast minus actual.' })
  bias!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: 'RMSE in percent of the capacity, or else of the largest actual.',
  })
  nrmsePercent!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: 'Mean absolute error in percent of the actual, over `mapeCount` periods.',
  })
  mapePercent!: number | null;

  @Field(() => Int, { description: 'Periods whose actual is above 5% of the capacity.' })
  mapeCount!: number;

  @Field(() => Float, { nullable: true, description: 'The share of the variance that is explained; 1 is perfect.' })
  r2!: number | null;

  @Field(() => Float, { nullable: true, description: "Mean over the forecast's quantiles. Null for a baseline." })
  pinballLoss!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: 'Percent of actuals between the 0.1 and 0.9 quantiles; for PV, in daylight.',
  })
  coveragePercent!: number | null;
}

@ObjectType({ description: 'Scores of a model beside its baselines, on the periods that all of them cover.' })
export abstract class ComparedScoresType {
  @Field(() => ScoresType, { description: 'Of the model.' })
  model!: ScoresType;

  @Field(() => ScoresType, { description: 'Of repeating what was last observed.' })
  persistence!: ScoresType;

  @Field(() => ScoresType, { nullable: true, description: "Of the vendor's forecast, where there is one." })
  vendor!: ScoresType | null;

  @Field(() => ScoresType, {
    nullable: true,
    description: 'Of the model on every period, where a baseline lacks some.',
  })
  modelOnAllPeriods?: ScoresType;

  @Field(() => Boolean, {
    description: "Whether the model's RMSE is above that of persistence or the vendor, on the periods that both cover.",
  })
  losesToBaseline!: boolean;
}

@ObjectType('LeadScores', { description: 'Scores of the periods at one distance from the issue time.' })
class LeadScoresType extends ComparedScoresType {
  @Field(() => Int, { description: 'Whole hours from the issue time to the start of the period.' })
  leadHours!: number;
}

@ObjectType('ForecastScores', {
  description: 'Scores against actuals, overall and by lead time, beside the baselines.',
})
export class ForecastScoresType extends ComparedScoresType {
  @Field(() => [LeadScoresType], { description: 'In rising order of lead time.' })
  byLead!: LeadScoresType[];
}
