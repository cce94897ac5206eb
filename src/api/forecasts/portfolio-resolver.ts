import { Arg, Args, ArgsType, Ctx, Field, FieldResolver, ID, Resolver, Root } from 'type-graphql';
import { isId, type Portfolio } from '../../platform/database.js';
import type { RequestContext } from '../common/context.js';
import { PageArgs } from '../common/pages.js';
import { withoutNulls } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';
import { PortfolioType } from '../portfolios/types.js';
import { ForecastConnection, ForecastType } from './forecast-type.js';
import { loadForecast, loadForecastPage, loadModel, loadModelPage } from './loaders.js';
import { ForecastModelConnection, ForecastModelType } from './model-type.js';

@ArgsType()
class ModelListArgs extends PageArgs {
  @Field(() => String, { nullable: true, description: 'Only those of the series with this key.' })
  series?: string;
}

@ArgsType()
class ForecastListArgs extends ModelListArgs {
  @Field(() => ID, { nullable: true, description: 'Only those by this model.' })
  modelId?: string;

  @Field(() => DateTimeScalar, { nullable: true, description: 'Only those that end after this time.' })
  from?: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'Only those that start before this time.' })
  to?: Date;
}

function listQuery(portfolio: Portfolio, { first, after, ...filter }: ModelListArgs) {
  return { portfolioId: portfolio.id, first, after, filter: withoutNulls(filter) };
}

function ownedBy<Row extends { portfolioId: string }>(portfolio: Portfolio, row: Row | null): Row | null {
  return row?.portfolioId === portfolio.id ? row : null;
}

@Resolver(() => PortfolioType)
export class PortfolioForecastsResolver {
  @FieldResolver(() => ForecastModelType, { nullable: true, description: 'One of its models.' })
  async forecastModel(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Arg('id', () => ID, { description: "The model's id." }) id: string,
  ) {
    return ownedBy(portfolio, await loadModel(context, isId(id) ? id : null));
  }

  @FieldResolver(() => ForecastModelConnection, { description: 'Its trained models, newest first.' })
  forecastModels(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Args(() => ModelListArgs) args: ModelListArgs,
  ) {
    return loadModelPage(context, listQuery(portfolio, args));
  }

  @FieldResolver(() => ForecastType, { nullable: true, description: 'One of its forecasts.' })
  async forecast(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Arg('id', () => ID, { description: "The forecast's id." }) id: string,
  ) {
    return ownedBy(portfolio, await loadForecast(context, isId(id) ? id : null));
  }

  @FieldResolver(() => ForecastConnection, {
    description: 'Its forecasts by runs of any kind, latest issue time first.',
  })
  forecasts(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Args(() => ForecastListArgs) args: ForecastListArgs,
  ) {
    return loadForecastPage(context, listQuery(portfolio, args));
  }
}
