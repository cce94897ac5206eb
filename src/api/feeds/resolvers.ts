import { Arg, Args, Ctx, FieldResolver, Int, Resolver, Root } from 'type-graphql';
import { isPermitted } from '../../access/index.js';
import { definitionOf, everyMinutesOf, listFetches, sourceOf } from '../../feeds/index.js';
import { rowsOfEach } from '../../platform/batch-reads.js';
import type { Feed, Portfolio } from '../../platform/database.js';
import { defineLiveLoader, type RequestContext } from '../common/context.js';
import { PageArgs } from '../common/pages.js';
import { DateTimeScalar, JsonScalar } from '../common/scalars.js';
import { PortfolioType } from '../portfolios/types.js';
import { FeedFetchConnection, FeedSourceEnum, FeedType, SeriesFreshnessType } from './types.js';

const SOURCE_NAMES = { url: 'URL', folder: 'FOLDER', entsoe: 'ENTSOE', openMeteo: 'OPEN_METEO' };

const loadFeeds = defineLiveLoader(
  rowsOfEach(
    (db, ids) => db.feed.findMany({ where: { portfolioId: { in: ids } }, orderBy: { key: 'asc' } }),
    (feed) => feed.portfolioId,
  ),
);

const loadFreshness = defineLiveLoader(
  rowsOfEach(
    (db, ids) => db.seriesFreshness.findMany({ where: { portfolioId: { in: ids } }, orderBy: { seriesKey: 'asc' } }),
    (rule) => rule.portfolioId,
  ),
);

@Resolver(() => PortfolioType)
export class PortfolioFeedsResolver {
  @FieldResolver(() => [FeedType], { description: 'Its feeds, by key.' })
  feeds(@Root() portfolio: Portfolio, @Ctx() context: RequestContext) {
    return loadFeeds(context, portfolio.id);
  }

  @FieldResolver(() => FeedType, { nullable: true, description: 'One of its feeds.' })
  async feed(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Arg('key', () => String, { description: "The feed's key." }) key: string,
  ) {
    return (await loadFeeds(context, portfolio.id)).find((feed) => feed.key === key);
  }

  @FieldResolver(() => [SeriesFreshnessType], { description: 'The series that are watched for staleness, by key.' })
  freshness(@Root() portfolio: Portfolio, @Ctx() context: RequestContext) {
    return loadFreshness(context, portfolio.id);
  }
}

@Resolver(() => FeedType)
export class FeedResolver {
  @FieldResolver(() => FeedSourceEnum, { description: 'Where it reads.' })
  source(@Root() feed: Feed) {
    return SOURCE_NAMES[sourceOf(definitionOf(feed))];
  }

  @FieldResolver(() => JsonScalar, { nullable: true, description: 'As a manifest has it. Null for all but admins.' })
  definition(@Root() feed: Feed, @Ctx() context: RequestContext) {
    return isPermitted(context, 'administer', feed.portfolioId) ? (JSON.parse(feed.definition) as object) : null;
  }

  @FieldResolver(() => Int, { nullable: true, description: 'Minutes between its fetches. Null if it runs daily.' })
  everyMinutes(@Root() feed: Feed) {
    return everyMinutesOf(definitionOf(feed));
  }

  @FieldResolver(() => String, { nullable: true, description: "HH:MM in the portfolio's zone, if it runs daily." })
  dailyAt(@Root() feed: Feed) {
    return definitionOf(feed).dailyAt;
  }

  @FieldResolver(() => DateTimeScalar, {
    nullable: true,
    description: 'When it is due, after any back-off or wait that its source asked for. Null while it is paused.',
  })
  nextFetchAt(@Root() { enabled, nextFetchAt, retryAfter }: Feed) {
    if (!enabled) return null;
    return retryAfter && retryAfter > nextFetchAt ? retryAfter : nextFetchAt;
  }

  @FieldResolver(() => FeedFetchConnection, { description: 'Its last 500 fetches, newest first.' })
  fetches(@Root() feed: Feed, @Ctx() context: RequestContext, @Args(() => PageArgs) page: PageArgs) {
    return listFetches(context, feed.id, page);
  }
}
