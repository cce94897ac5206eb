import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { CleaningRule, ModelKind, TargetKind } from '../../forecast/index.js';
import type { Series } from '../../platform/database.js';
import { CleaningRuleEnum, ModelKindEnum } from '../common/model-kind.js';
import { defineConnection } from '../common/pages.js';
import { DateTimeScalar } from '../common/scalars.js';
import { SeriesType } from '../series/types.js';
import { ComparedScoresType, TargetKindEnum } from './score-types.js';

@ObjectType('ForecastSettings', { description: 'How a model was asked to be built. Where null, the engine chose.' })
export class ForecastSettingsType {
  @Field(() => ModelKindEnum, { description: 'The kind of model.' })
  model!: ModelKind;

  @Field(() => Int, { nullable: true, description: 'Width of the hidden state.' })
  units?: number;

  @Field(() => Int, { nullable: true, description: 'Passes over the history.' })
  epochs?: number;

  @Field(() => Int, { nullable: true, description: 'Networks whose forecasts are averaged.' })
  ensembleSize?: number;

  @Field(() => Float, { nullable: true, description: "The optimizer's step size." })
  learningRate?: number;

  @Field(() => Boolean, { nullable: true, description: 'Whether a linear expert was asked for.' })
  linearExpert?: boolean;

  @Field(() => [CleaningRuleEnum], { description: 'Cleaning rules that it does not apply.' })
  cleaningOff!: CleaningRule[];
}

@ObjectType('ModelValidation', { description: 'Scores on periods of the history that were held out of training.' })
class ModelValidationType extends ComparedScoresType {}

@ObjectType('ModelTarget', { description: 'A series that a model forecasts.' })
export class ModelTargetType {
  @Field(() => SeriesType, { description: 'The series.' })
  series!: Series;

  @Field(() => TargetKindEnum, { description: 'What it measures.' })
  kind!: TargetKind;

  @Field(() => Float, { nullable: true, description: "The series' capacity at the time of training, in its unit." })
  capacity?: number;

  @Field(() => SeriesType, { nullable: true, description: "Someone else's forecast of it: an input and a baseline." })
  vendorSeries?: Series;

  @Field(() => SeriesType, {
    nullable: true,
    description: 'Above zero in periods that are neither learned nor scored.',
  })
  curtailedSeries?: Series;

  @Field(() => SeriesType, { nullable: true, description: 'Its capacity in service. The model is of the whole plant.' })
  capacitySeries?: Series;

  @Field(() => ModelValidationType, { nullable: true, description: 'How well it is forecast, beside the baselines.' })
  validation?: object;
}

@ObjectType('EpochLoss', { description: 'The pinball loss on scaled targets after one pass over the history.' })
export class EpochLossType {
  @Field(() => Int, { description: 'Counts from 1.' })
  epoch!: number;

  @Field(() => Float, { description: 'On the periods learned from.' })
  trainingLoss!: number;

  @Field(() => Float, { nullable: true, description: 'On held-out periods.' })
  validationLoss!: number | null;
}

@ObjectType('AttentionWeight', { description: 'How much a model attends to one input.' })
export class AttentionWeightType {
  @Field(() => String, { description: 'The input, or the feature made from it.' })
  input!: string;

  @Field(() => Float, { description: 'The mean weight of the attention gate. Those of a model add up to 1.' })
  weight!: number;
}

@ObjectType('ForecastModel', { description: 'One version of a trained model. It never changes.' })
export class ForecastModelType {
  @Field(() => ID, { description: "Identifies the version; a profile's `pinnedModelId` takes it." })
  id!: string;

  @Field(() => String, { description: 'The keys of the series that it forecasts.' })
  name!: string;

  @Field(() => Int, { description: 'Counts the versions of that name from 1.' })
  number!: number;

  @Field(() => String, { description: 'The version of the engine that trained it.' })
  engineVersion!: string;

  @Field(() => DateTimeScalar, { description: 'Its history was read as known at this time.' })
  asOf!: Date;

  @Field(() => Int, { description: 'Its history was read as recorded up to this audit sequence.' })
  recordedThrough!: number;

  @Field(() => DateTimeScalar, { description: 'The start of its training window.' })
  trainedFrom!: Date;

  @Field(() => DateTimeScalar, { description: 'The end of its training window.' })
  trainedTo!: Date;

  @Field(() => DateTimeScalar, {
    description: 'When the last value that it saw became known. No earlier `asOf` may use it.',
  })
  lastKnownAt!: Date;

  @Field(() => DateTimeScalar, { description: 'When it was stored.' })
  createdAt!: Date;
}

export const ForecastModelConnection = defineConnection('ForecastModel', () => ForecastModelType);
