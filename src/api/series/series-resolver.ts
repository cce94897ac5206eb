import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Args, Ctx, FieldResolver, Info, Int, Resolver, Root } from 'type-graphql';
import { z } from 'zod';
import { readPage } from '../../core/pages.js';
import { parseInput } from '../../core/validation.js';
import type { Portfolio, Series, SeriesWrite } from '../../platform/database.js';
import { finestStepOf, instantSchema, planCoverage, planValues } from '../../series/index.js';
import type { RequestContext } from '../common/context.js';
import { PageArgs } from '../common/pages.js';
import { withoutNulls } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';
import { loadPortfolio } from '../portfolios/loaders.js';
import { PortfolioType } from '../portfolios/types.js';
import { spendIntervals, spendPeriods } from './budget.js';
import {
  loadCoverage,
  loadStretches,
  loadRevisions,
  loadSeriesOfPortfolio,
  loadValues,
  loadWrite,
  loadWrites,
} from '../common/series-loaders.js';
import {
  SeriesConnection,
  SeriesCoverageType,
  SeriesRevisionType,
  SeriesType,
  SeriesWriteConnection,
} from './types.js';
import { SeriesValuesType, ValuesArgs, CoverageArgs } from './values-type.js';

const timeSchema = z.object({ time: instantSchema });

@Resolver(() => SeriesType)
export class SeriesResolver {
  @FieldResolver(() => PortfolioType, { description: 'The portfolio that it belongs to.' })
  portfolio(@Root() series: Series, @Ctx() context: RequestContext) {
    return loadPortfolio(context, series.portfolioId);
  }

  @FieldResolver(() => Int, { description: 'The shortest step that it has had values at, in minutes.' })
  finestStepMinutes(@Root() series: Series): number {
    return finestStepOf(series);
  }

  @FieldResolver(() => SeriesValuesType, {
    description: 'The periods that start in a span, or the span resampled, as known at a time.',
  })
  async values(
    @Root() series: Series,
    @Ctx() context: RequestContext,
    @Args(() => ValuesArgs) args: ValuesArgs,
    @Info() { path }: GraphQLResolveInfo,
  ) {
    const isListed = typeof path.prev?.key === 'number';
    const timeZone = args.per ? (await loadPortfolio(context, series.portfolioId))!.timeZone : 'UTC';
    const query = await planValues({ series, timeZone, isListed }, withoutNulls(args), (cutoff) =>
      loadStretches(context, { series, cutoff }),
    );
    spendIntervals(context, query.intervals.periods);
    spendPeriods(context, query.axis.periods);
    return loadValues(context, query);
  }

  @FieldResolver(() => SeriesCoverageType, { description: 'Which periods have values, and the gaps between them.' })
  async coverage(@Root() series: Series, @Ctx() context: RequestContext, @Args(() => CoverageArgs) args: CoverageArgs) {
    const query = await planCoverage(series, withoutNulls(args), (cutoff) =>
      loadStretches(context, { series, cutoff }),
    );
    for (const { axis } of query.pieces) spendPeriods(context, axis.periods);
    return loadCoverage(context, query);
  }

  @FieldResolver(() => [SeriesRevisionType], {
    description: 'All that was stored for one period, in order of known time. The last is in force.',
  })
  async revisions(
    @Root() series: Series,
    @Ctx() context: RequestContext,
    @Arg('time', () => DateTimeScalar, { description: 'Any time within the period.' }) time: Date,
  ): Promise<SeriesRevisionType[]> {
    const revisions = await loadRevisions(context, { series, timeMs: parseInput(timeSchema, { time }).time.getTime() });
    return Promise.all(
      revisions.map(async (revision) => {
        const write = await loadWrite(context, { series, sequence: revision.sequence });
        return { ...revision, recordedAt: write.recordedAt, write };
      }),
    );
  }

  @FieldResolver(() => SeriesWriteConnection, { description: 'Its appends and retractions, newest first.' })
  writes(@Root() series: Series, @Ctx() context: RequestContext, @Args(() => PageArgs) page: PageArgs) {
    return readPage(page, { by: 'number', positionOf: (write: SeriesWrite) => write.sequence }, (take, after) =>
      loadWrites(context, { series, take, sequence: after === undefined ? undefined : Number(after) }),
    );
  }
}

@Resolver(() => PortfolioType)
export class PortfolioSeriesResolver {
  @FieldResolver(() => SeriesType, { nullable: true, description: 'One series; null if there is none with that key.' })
  async series(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Arg('key', () => String, { description: 'Its key.' }) key: string,
  ) {
    return (await loadSeriesOfPortfolio(context, portfolio.id)).find((series) => series.key === key);
  }

  @FieldResolver(() => SeriesConnection, { description: 'Its series, oldest first.' })
  allSeries(@Root() portfolio: Portfolio, @Ctx() context: RequestContext, @Args(() => PageArgs) page: PageArgs) {
    return readPage(page, { by: 'id', positionOf: (series: Series) => series.id }, async (take, after = '') =>
      (await loadSeriesOfPortfolio(context, portfolio.id)).filter((series) => series.id > after).slice(0, take),
    );
  }
}
