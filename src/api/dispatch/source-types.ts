import { Ctx, Field, Float, Int, ObjectType, Root } from 'type-graphql';
import type { RunInput } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { DateTimeScalar } from '../common/scalars.js';
import { ForecastType } from '../forecasts/forecast-type.js';
import { loadForecast, loadModel } from '../forecasts/loaders.js';
import { ForecastModelType } from '../forecasts/model-type.js';
import { loadSeries } from '../common/series-loaders.js';
import { SeriesType } from '../series/types.js';

@ObjectType('InputSource', { description: "Where a run's numbers for one field of an asset came from." })
export class InputSourceType {
  @Field(() => String, { description: "The asset's key." })
  asset!: string;

  @Field(() => String, { description: 'Its field, such as `availableMw`.' })
  field!: string;

  @Field(() => SeriesType, { name: 'series', description: 'The series that was read, or forecast from.' })
  storedSeries(@Root() input: RunInput, @Ctx() context: RequestContext) {
    return loadSeries(context, input.seriesId);
  }

  @Field(() => Float, { description: 'The factor on the values of the series.' })
  scale!: number;

  @Field(() => Float, { description: 'Added after scaling, in the unit of the field.' })
  offset!: number;

  @Field(() => DateTimeScalar, { description: 'Only values known by this time were used.' })
  asOf!: Date;

  @Field(() => Int, { description: 'Only values recorded before the audit event with this sequence were used.' })
  recordedThrough!: number;

  @Field(() => String, { description: "SHA-256 of the values for the run's periods, before scaling." })
  valuesHash!: string;

  @Field(() => ForecastType, {
    nullable: true,
    description: 'The forecast used. Null if the series was read as it is.',
  })
  forecast(@Root() input: RunInput, @Ctx() context: RequestContext) {
    return loadForecast(context, input.forecastId ?? null);
  }

  @Field(() => ForecastModelType, { nullable: true, description: 'The model that made that forecast.' })
  model(@Root() input: RunInput, @Ctx() context: RequestContext) {
    return loadModel(context, input.modelId ?? null);
  }
}

@ObjectType('ParameterValue', { description: 'A number that a study set in place of what the scenario has.' })
export class ParameterValueType {
  @Field(() => [String], { description: 'The keys of the assets that it was set on.' })
  assets!: string[];

  @Field(() => String, { description: 'The field, such as `capacityMwh`.' })
  field!: string;

  @Field(() => Float, { description: 'The value, in the unit of the field.' })
  value!: number;
}
