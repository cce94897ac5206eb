import { Ctx, FieldResolver, Float, Int, Resolver, Root } from 'type-graphql';
import { reportOf, specOf, type StoredModel } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { ModelKindEnum } from '../common/model-kind.js';
import { loadRun } from '../runs/loaders.js';
import { RunType } from '../runs/run-type.js';
import { loadSeriesOfPortfolio } from '../common/series-loaders.js';
import { SeriesType } from '../series/types.js';
import { loadModel } from './loaders.js';
import {
  AttentionWeightType,
  EpochLossType,
  ForecastModelType,
  ForecastSettingsType,
  ModelTargetType,
} from './model-type.js';

async function seriesFinder(context: RequestContext, model: StoredModel) {
  const all = await loadSeriesOfPortfolio(context, model.portfolioId);
  return (key: string | undefined) => all.find((series) => series.key === key);
}

@Resolver(() => ForecastModelType)
export class ForecastModelResolver {
  @FieldResolver(() => ModelKindEnum, { description: 'The kind of model.' })
  kind(@Root() model: StoredModel) {
    return specOf(model).settings.model;
  }

  @FieldResolver(() => Boolean, { description: 'Whether its targets are a fleet, each of which it forecasts alone.' })
  isFleet(@Root() model: StoredModel) {
    return specOf(model).fleet !== undefined;
  }

  @FieldResolver(() => Boolean, {
    description: 'Whether it has learned nothing, and only stands in for a series with too little history.',
  })
  isStandIn(@Root() model: StoredModel) {
    return specOf(model).standIn !== undefined;
  }

  @FieldResolver(() => ForecastModelType, {
    nullable: true,
    description: "The model whose networks it uses: a peer's for a stand-in, or the fleet's for members that joined.",
  })
  lender(@Root() model: StoredModel, @Ctx() context: RequestContext) {
    return loadModel(context, specOf(model).standIn?.lenderModelId ?? reportOf(model).networksOf?.id ?? null);
  }

  @FieldResolver(() => [ModelTargetType], { description: 'What it forecasts, and how well on held-out data.' })
  async targets(@Root() model: StoredModel, @Ctx() context: RequestContext): Promise<ModelTargetType[]> {
    const find = await seriesFinder(context, model);
    const { validation } = reportOf(model);
    return specOf(model).targets.map((target) => ({
      ...target,
      series: find(target.series)!,
      vendorSeries: find(target.vendorSeries),
      curtailedSeries: find(target.curtailedSeries),
      capacitySeries: find(target.capacitySeries),
      validation: validation.find((scores) => scores.target === target.series),
    }));
  }

  @FieldResolver(() => [SeriesType], {
    description: 'Inputs that cover the periods being forecast, such as weather forecasts.',
  })
  async knownAheadSeries(@Root() model: StoredModel, @Ctx() context: RequestContext) {
    return specOf(model).knownAheadSeries.map(await seriesFinder(context, model));
  }

  @FieldResolver(() => [SeriesType], { description: 'Inputs that end at the issue time, such as measured weather.' })
  async pastSeries(@Root() model: StoredModel, @Ctx() context: RequestContext) {
    return specOf(model).pastSeries.map(await seriesFinder(context, model));
  }

  @FieldResolver(() => ForecastSettingsType, { description: 'How it was asked to be built.' })
  settings(@Root() model: StoredModel) {
    return { cleaningOff: [], ...specOf(model).settings };
  }

  @FieldResolver(() => String, { nullable: true, description: 'The country or state whose public holidays it knows.' })
  holidays(@Root() model: StoredModel) {
    return specOf(model).holidays;
  }

  @FieldResolver(() => Int, { description: 'The seed of its training.' })
  seed(@Root() model: StoredModel) {
    return specOf(model).seed;
  }

  @FieldResolver(() => Int, { description: 'The length of the periods that it forecasts, in minutes.' })
  stepMinutes(@Root() model: StoredModel) {
    return specOf(model).stepMinutes;
  }

  @FieldResolver(() => Float, {
    description: 'Hours from issue to first period that it was trained and validated for.',
  })
  leadHours(@Root() model: StoredModel) {
    return specOf(model).leadHours;
  }

  @FieldResolver(() => Float, {
    description: 'The length of forecast, in hours, that it was trained and validated for.',
  })
  horizonHours(@Root() model: StoredModel) {
    return specOf(model).horizonHours;
  }

  @FieldResolver(() => String, { description: 'What trained it: `wasm`, `tensorflow`, or `none` for a baseline.' })
  backend(@Root() model: StoredModel) {
    return reportOf(model).backend;
  }

  @FieldResolver(() => [EpochLossType], { description: 'The loss after each epoch. Empty for a baseline.' })
  lossCurve(@Root() model: StoredModel) {
    return reportOf(model).lossCurve;
  }

  @FieldResolver(() => [AttentionWeightType], {
    description: 'Which inputs matter. Empty unless it is an IMPROVED_LSTM.',
  })
  attention(@Root() model: StoredModel) {
    return reportOf(model).attention;
  }

  @FieldResolver(() => Boolean, {
    description:
      'Whether, on held-out data, persistence or the vendor did better; in a fleet, for a fifth of the members.',
  })
  losesToBaseline(@Root() model: StoredModel) {
    return reportOf(model).losesToBaseline;
  }

  @FieldResolver(() => [String], { description: 'What was amiss in its history, such as gaps or a stuck sensor.' })
  warnings(@Root() model: StoredModel) {
    return reportOf(model).warnings;
  }

  @FieldResolver(() => RunType, { description: 'The run that trained it, of any kind.' })
  run(@Root() model: StoredModel, @Ctx() context: RequestContext) {
    return loadRun(context, model.runId);
  }
}
