import { Ctx, Field, Float, ID, Int, ObjectType, Root } from 'type-graphql';
import { scoreForecasts } from '../../forecast/index.js';
import type { Forecast } from '../../platform/database.js';
import { axisOfForecast, issuedOf, valuesOf } from '../../runs/index.js';
import { edgesOf } from '../../series/index.js';
import type { RequestContext } from '../common/context.js';
import { defineConnection } from '../common/pages.js';
import { DateTimeScalar } from '../common/scalars.js';
import { loadRun } from '../runs/loaders.js';
import { RunType } from '../runs/run-type.js';
import { spendPoints } from '../series/budget.js';
import { loadSeries } from '../common/series-loaders.js';
import { SeriesType } from '../series/types.js';
import { withNulls } from '../series/values-type.js';
import { loadActuals, loadModel } from './loaders.js';
import { ForecastModelType } from './model-type.js';
import { ForecastReviewType } from './review-type.js';
import { ForecastScoresType } from './score-types.js';

@ObjectType('ForecastQuantile', { description: 'What the actual stays below, with some probability.' })
class ForecastQuantileType {
  @Field(() => Float, { description: 'That probability, between 0 and 1.' })
  level!: number;

  @Field(() => [Float], { description: "For each period, in the series' unit." })
  values!: number[];
}

/** The values of a forecast, counted against the request's limit as so many lists. */
function spend(context: RequestContext, forecast: Forecast, lists: number | 'quantiles' = 1) {
  const values = valuesOf(forecast);
  spendPoints(context, values.mean.length * (lists === 'quantiles' ? values.quantiles.length : lists));
  return values;
}

@ObjectType('Forecast', {
  description:
    "What a model said about a series at one time. It never changes. Lists have an entry a period, in the series' unit.",
})
export class ForecastType {
  @Field(() => ID, { description: 'Identifies the forecast.' })
  id!: string;

  @Field(() => DateTimeScalar, {
    description: 'Its issue time: it saw no measurement of a later period, only the published prices of that day.',
  })
  issuedAt!: Date;

  @Field(() => DateTimeScalar, { description: 'Its inputs were read as known at this time, usually the issue time.' })
  asOf!: Date;

  @Field(() => Int, { description: 'Its inputs were read as recorded up to this audit sequence.' })
  recordedThrough!: number;

  @Field(() => DateTimeScalar, { description: 'The start of its first period.' })
  start!: Date;

  @Field(() => DateTimeScalar, { description: 'The end of its last period.' })
  end!: Date;

  @Field(() => Int, { description: 'The length of a period, in minutes.' })
  stepMinutes!: number;

  @Field(() => [String], { description: 'What was amiss in its inputs.' })
  warnings!: string[];

  @Field(() => DateTimeScalar, { description: 'When it was computed.' })
  createdAt!: Date;

  @Field(() => [DateTimeScalar], { description: 'The start of each period.' })
  times(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    spend(context, forecast, 2);
    return Array.from(edgesOf(axisOfForecast(forecast)).subarray(0, -1), (timeMs) => new Date(timeMs));
  }

  @Field(() => [Float], { description: 'The expected values.' })
  mean(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    return spend(context, forecast).mean;
  }

  @Field(() => [ForecastQuantileType], { description: 'In rising order of level.' })
  quantiles(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    return spend(context, forecast, 'quantiles').quantiles;
  }

  @Field(() => [Float], { nullable: 'items', description: 'The baseline that repeats what was last observed.' })
  persistence(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    return spend(context, forecast).persistence;
  }

  @Field(() => [Float], {
    nullable: 'itemsAndList',
    description: "The vendor's forecast as then known, if there is one.",
  })
  vendor(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    return spend(context, forecast).vendor;
  }

  @Field(() => [Float], {
    nullable: true,
    description: 'The share of the plant in service, from 0 to 1, which the values allow for. Null if all of it is.',
  })
  inServiceShare(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    return spend(context, forecast).inServiceShare;
  }

  @Field(() => ForecastReviewType, {
    nullable: true,
    description: 'How it was adapted to recent errors. Null for baselines, stand-ins and models of release 1.0.0.',
  })
  review(@Root() forecast: Forecast) {
    return valuesOf(forecast).review;
  }

  @Field(() => [Float], {
    nullable: 'items',
    description: "The series' latest values. Null until a period's has arrived.",
  })
  async actuals(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    spend(context, forecast);
    return withNulls((await loadActuals(context, forecast)).values);
  }

  @Field(() => ForecastScoresType, {
    nullable: true,
    description: 'Against the actuals so far. Null until there are some.',
  })
  async scores(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    spend(context, forecast, 'quantiles');
    const actuals = await loadActuals(context, forecast);
    const scores = scoreForecasts([{ ...issuedOf(forecast), actual: actuals.scored }], actuals.target);
    return scores.model.count === 0 ? null : scores;
  }

  @Field(() => SeriesType, { description: 'The series that it forecasts.' })
  series(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    return loadSeries(context, forecast.seriesId);
  }

  @Field(() => ForecastModelType, { description: 'The model that made it.' })
  model(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    return loadModel(context, forecast.modelId);
  }

  @Field(() => RunType, { description: 'The run that computed it first; others may share it.' })
  run(@Root() forecast: Forecast, @Ctx() context: RequestContext) {
    return loadRun(context, forecast.runId);
  }
}

export const ForecastConnection = defineConnection('Forecast', () => ForecastType);
