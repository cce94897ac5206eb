import { Field, Float, ID, InputType, Int } from 'type-graphql';
import type { CleaningRule, ModelKind, TargetKind } from '../../forecast/index.js';
import { MAX_MODEL_AGE_DAYS } from '../../runs/index.js';
import { CleaningRuleEnum, FORECAST_OPTIONS, ModelKindEnum } from '../common/model-kind.js';
import { DateScalar, DateTimeScalar } from '../common/scalars.js';
import { RunStartInput } from '../runs/start-input.js';
import { TargetKindEnum } from './score-types.js';

@InputType({ description: 'A series to forecast.' })
class ForecastTargetInput {
  @Field(() => String, { description: "The series' key." })
  series!: string;

  @Field(() => TargetKindEnum, { description: 'What it measures.' })
  kind!: TargetKind;

  @Field(() => String, {
    nullable: true,
    description: "The key of someone else's forecast of it: an input and a baseline.",
  })
  vendorSeries?: string;

  @Field(() => String, {
    nullable: true,
    description: 'The key of a series that is above zero where output was held down.',
  })
  curtailedSeries?: string;

  @Field(() => String, { nullable: true, description: FORECAST_OPTIONS.capacitySeries })
  capacitySeries?: string;

  @Field(() => Boolean, { nullable: true, description: FORECAST_OPTIONS.vendorIsDerated })
  vendorIsDerated?: boolean;
}

@InputType({ description: 'How to build a model. A size that is left out is chosen from the amount of data.' })
class ForecastSettingsInput {
  @Field(() => ModelKindEnum, { nullable: true, description: "Default: the profile's, or IMPROVED_LSTM." })
  model?: ModelKind;

  @Field(() => Int, { nullable: true, description: 'Width of the hidden state, a multiple of 4.' })
  units?: number;

  @Field(() => Int, { nullable: true, description: 'Passes over the history.' })
  epochs?: number;

  @Field(() => Int, { nullable: true, description: 'Networks to train from different seeds and average.' })
  ensembleSize?: number;

  @Field(() => Float, { nullable: true, description: "The optimizer's step size." })
  learningRate?: number;

  @Field(() => Boolean, { nullable: true, description: FORECAST_OPTIONS.linearExpert })
  linearExpert?: boolean;

  @Field(() => [CleaningRuleEnum], {
    nullable: true,
    description: "Cleaning rules not to apply. Default: the profile's, or none.",
  })
  cleaningOff?: CleaningRule[];
}

@InputType({ description: 'What to forecast: the profiles of a scenario, or series by name.' })
abstract class SelectionInput extends RunStartInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, {
    nullable: true,
    description: 'Take the profiles of this scenario that have `forecast`, with the models that its plans use.',
  })
  scenario?: string;

  @Field(() => Int, { nullable: true, description: "With `scenario`: the version's number. Default: the head." })
  version?: number;

  @Field(() => [String], {
    nullable: true,
    description: 'With `scenario`: the keys of the assets to take. Default: all.',
  })
  assets?: string[];

  @Field(() => [ForecastTargetInput], {
    nullable: true,
    description: 'In place of `scenario`: series that share one model.',
  })
  targets?: ForecastTargetInput[];

  @Field(() => [String], {
    nullable: true,
    description: 'With `targets`: keys of inputs that cover the future, such as weather forecasts.',
  })
  knownAheadSeries?: string[];

  @Field(() => [String], { nullable: true, description: 'With `targets`: keys of inputs that end at the issue time.' })
  pastSeries?: string[];

  @Field(() => ForecastSettingsInput, {
    nullable: true,
    description: 'How to build the models. With it, pinned models are set aside.',
  })
  settings?: ForecastSettingsInput;
}

@InputType({ description: 'Models to train.' })
export class TrainingStartInput extends SelectionInput {
  @Field(() => DateTimeScalar, { nullable: true, description: 'Learn from what was known at this time. Default: now.' })
  asOf?: Date;

  @Field(() => Float, {
    nullable: true,
    description: 'Hours from issue to first period in a typical forecast. Default: 12.',
  })
  leadHours?: number;

  @Field(() => Float, { nullable: true, description: 'The length of a typical forecast, in hours. Default: 24.' })
  horizonHours?: number;
}

@InputType({ description: 'What forecasts and backtests share.' })
abstract class ForecastingInput extends SelectionInput {
  @Field(() => ID, {
    nullable: true,
    description: 'In place of `scenario` or `targets`: a stored model, used as it is.',
  })
  modelId?: string;

  @Field(() => [Float], {
    nullable: true,
    description: 'Levels between 0 and 1. Default: 0.01, 0.05, 0.1 to 0.9, 0.95, 0.99.',
  })
  quantiles?: number[];
}

@InputType({ description: 'Forecasts to issue, for a day or from a start.' })
export class ForecastStartInput extends ForecastingInput {
  @Field(() => DateScalar, { nullable: true, description: 'The day to forecast.' })
  day?: string;

  @Field(() => DateTimeScalar, { nullable: true, description: 'In place of `day`: the start of the span to forecast.' })
  start?: Date;

  @Field(() => Float, { nullable: true, description: 'With `start`: the length of the span, in hours. Default: 24.' })
  horizonHours?: number;

  @Field(() => DateTimeScalar, {
    nullable: true,
    description: 'The issue time. Default: noon before `day`, or `start`; now if that is still to come.',
  })
  asOf?: Date;
}

@InputType({ description: 'Past days to forecast. By default each is issued at noon the day before.' })
export class BacktestStartInput extends ForecastingInput {
  @Field(() => DateScalar, { description: 'The first day to forecast.' })
  fromDay!: string;

  @Field(() => DateScalar, { description: 'The last day to forecast.' })
  toDay!: string;

  @Field(() => Int, {
    nullable: true,
    description: 'Hours between forecasts, counted from local midnight. Default: 24.',
  })
  everyHours?: number;

  @Field(() => Float, { nullable: true, description: 'Hours from each issue time to the first period. Default: 12.' })
  leadHours?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'The length of each forecast, in hours. Default: up to the next.',
  })
  horizonHours?: number;

  @Field(() => Int, {
    nullable: true,
    description: `Train again when the history has grown by this many days. Default: ${MAX_MODEL_AGE_DAYS}.`,
  })
  retrainEveryDays?: number;

  @Field(() => DateTimeScalar, {
    nullable: true,
    description: 'Score against the actuals known at this time. Default: now.',
  })
  asOf?: Date;
}
