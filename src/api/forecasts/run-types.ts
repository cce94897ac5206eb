import { Args, Ctx, Field, Float, Int, ObjectType, Root } from 'type-graphql';
import { readPage } from '../../core/pages.js';
import type { Forecast, Run } from '../../platform/database.js';
import {
  modelOutputOf,
  modelRequestOf,
  type BacktestOutput,
  type BacktestRequest,
  type BacktestResult,
  type ForecastOutput,
  type ForecastRequest,
  type TrainingOutput,
} from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { PageArgs } from '../common/pages.js';
import { DateScalar, DateTimeScalar } from '../common/scalars.js';
import { loadVersion } from '../portfolios/loaders.js';
import { ScenarioVersionType } from '../portfolios/types.js';
import { RunType } from '../runs/run-type.js';
import { loadSeries } from '../common/series-loaders.js';
import { SeriesType } from '../series/types.js';
import { ForecastConnection, ForecastType } from './forecast-type.js';
import { loadForecast, loadModel } from './loaders.js';
import { ForecastModelType } from './model-type.js';
import { ForecastScoresType } from './score-types.js';

function loadModels(context: RequestContext, output: TrainingOutput | null) {
  return Promise.all((output?.modelIds ?? []).map((id) => loadModel(context, id)));
}

@ObjectType({ description: 'A run of the forecast engine.' })
abstract class ForecastingRunType {
  @Field(() => ScenarioVersionType, { nullable: true, description: 'Whose profiles it took; null if it named series.' })
  version(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadVersion(context, run.versionId);
  }
}

@ObjectType('TrainingRun', { implements: RunType, description: 'Trains new versions of forecast models.' })
export class TrainingRunType extends ForecastingRunType {
  @Field(() => [ForecastModelType], { description: 'The models that it trained. Empty unless SUCCEEDED.' })
  models(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadModels(context, modelOutputOf<TrainingOutput>(run));
  }
}

@ObjectType('ForecastRun', {
  implements: RunType,
  description: 'Forecasts series, after training where no model fits.',
})
export class ForecastRunType extends ForecastingRunType {
  @Field(() => DateTimeScalar, { description: 'The start of the span asked for.' })
  start(@Root() run: Run) {
    return new Date(modelRequestOf<ForecastRequest>(run).span.fromMs);
  }

  @Field(() => DateTimeScalar, { description: 'The end of the span asked for.' })
  end(@Root() run: Run) {
    return new Date(modelRequestOf<ForecastRequest>(run).span.toMs);
  }

  @Field(() => [ForecastType], {
    description: "One for each series, before any asset's scale. Empty unless SUCCEEDED.",
  })
  forecasts(@Root() run: Run, @Ctx() context: RequestContext) {
    return Promise.all((modelOutputOf<ForecastOutput>(run)?.forecastIds ?? []).map((id) => loadForecast(context, id)));
  }

  @Field(() => [ForecastModelType], { description: 'The models that it used. Empty unless SUCCEEDED.' })
  models(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadModels(context, modelOutputOf<ForecastOutput>(run));
  }
}

@ObjectType('BacktestResult', { description: 'How one series would have been forecast.' })
class BacktestResultType {
  @Field(() => SeriesType, { description: 'The series.' })
  series(@Root() result: BacktestResult, @Ctx() context: RequestContext) {
    return loadSeries(context, result.seriesId);
  }

  @Field(() => ForecastScoresType, {
    description: "Over all its forecasts, against every actual known at the run's `asOf`.",
  })
  scores!: ForecastScoresType;

  @Field(() => ForecastScoresType, {
    nullable: true,
    description:
      'The same without the actuals that cleaning doubts, for the model and its baselines alike. Null for runs of engine version 1.',
  })
  cleanedScores?: ForecastScoresType;

  @Field(() => Int, { description: 'How many forecasts were made.' })
  forecastCount(@Root() result: BacktestResult) {
    return result.forecastIds.length;
  }

  @Field(() => Int, { description: "Issue times at which data was lacking; the run's warnings say which." })
  skippedCount!: number;

  @Field(() => [ForecastModelType], { description: 'The models used, in order of time.' })
  models(@Root() result: BacktestResult, @Ctx() context: RequestContext) {
    return loadModels(context, result);
  }

  @Field(() => ForecastConnection, { description: 'Its forecasts, earliest first.' })
  forecasts(
    @Root() { forecastIds }: BacktestResult,
    @Ctx() context: RequestContext,
    @Args(() => PageArgs) page: PageArgs,
  ) {
    const positionOf = (forecast: Forecast | null) => forecastIds.indexOf(forecast!.id) + 1;
    return readPage(page, { by: 'number', positionOf }, (take, after = '0') =>
      Promise.all(forecastIds.slice(Number(after), Number(after) + take).map((id) => loadForecast(context, id))),
    );
  }
}

@ObjectType('BacktestRun', {
  implements: RunType,
  description: 'Forecasts past days from what was known then, and scores that.',
})
export class BacktestRunType extends ForecastingRunType {
  @Field(() => DateScalar, { description: 'The first day forecast.' })
  fromDay(@Root() run: Run) {
    return modelRequestOf<BacktestRequest>(run).fromDay;
  }

  @Field(() => DateScalar, { description: 'The last day forecast.' })
  toDay(@Root() run: Run) {
    return modelRequestOf<BacktestRequest>(run).toDay;
  }

  @Field(() => Int, { description: 'Hours from one forecast to the next.' })
  everyHours(@Root() run: Run) {
    return modelRequestOf<BacktestRequest>(run).everyHours;
  }

  @Field(() => Float, { description: 'Hours from each issue time to the first period.' })
  leadHours(@Root() run: Run) {
    return modelRequestOf<BacktestRequest>(run).leadHours;
  }

  @Field(() => Float, { nullable: true, description: 'The length of each forecast in hours; null if up to the next.' })
  horizonHours(@Root() run: Run) {
    return modelRequestOf<BacktestRequest>(run).horizonHours;
  }

  @Field(() => [BacktestResultType], { description: 'One for each series. Empty unless SUCCEEDED.' })
  results(@Root() run: Run) {
    return modelOutputOf<BacktestOutput>(run)?.results ?? [];
  }
}
