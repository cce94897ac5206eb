import { Arg, Ctx, Field, Mutation, ObjectType, Resolver } from 'type-graphql';
import { backfillFeed, deleteFeed, fetchFeedNow, setFeed, setFeedEnabled, setFreshness } from '../../feeds/index.js';
import type { RequestContext } from '../common/context.js';
import { Payload, payload, withoutNulls } from '../common/payload.js';
import {
  FeedBackfillInput,
  FeedDeleteInput,
  FeedFetchInput,
  FeedSetEnabledInput,
  FeedSetInput,
  SeriesFreshnessSetInput,
} from './inputs.js';
import { FeedType, SeriesFreshnessType } from './types.js';

@ObjectType({ description: 'The result of a change to a feed.' })
class FeedPayload extends Payload {
  @Field(() => FeedType, { nullable: true, description: 'The feed. Null if there are errors.' })
  feed?: FeedType;
}

@ObjectType({ description: 'The result of `seriesFreshnessSet`.' })
class SeriesFreshnessPayload extends Payload {
  @Field(() => SeriesFreshnessType, { nullable: true, description: 'Null if there are errors, or it was removed.' })
  freshness?: SeriesFreshnessType;
}

@Resolver()
export class FeedMutations {
  @Mutation(() => FeedPayload, {
    description:
      'Creates or replaces a feed, which then fetches at once. Another source ends its backfill. Needs ADMIN.',
  })
  feedSet(
    @Ctx() context: RequestContext,
    @Arg('input', () => FeedSetInput, { description: 'The feed.' }) input: FeedSetInput,
  ) {
    return payload(async () => ({ feed: await setFeed(context, withoutNulls(input)) }));
  }

  @Mutation(() => FeedPayload, { description: 'Deletes a feed and its log. Its values stay. Needs ADMIN.' })
  feedDelete(
    @Ctx() context: RequestContext,
    @Arg('input', () => FeedDeleteInput, { description: 'The feed.' }) input: FeedDeleteInput,
  ) {
    return payload(async () => ({ feed: await deleteFeed(context, input) }));
  }

  @Mutation(() => FeedPayload, { description: 'Pauses or resumes a feed. Needs PLANNER.' })
  feedSetEnabled(
    @Ctx() context: RequestContext,
    @Arg('input', () => FeedSetEnabledInput, { description: 'The feed.' }) input: FeedSetEnabledInput,
  ) {
    return payload(async () => ({ feed: await setFeedEnabled(context, input) }));
  }

  @Mutation(() => FeedPayload, {
    description: 'Has a worker fetch now, or as soon as the source allows; see `Feed.fetches`. Needs PLANNER.',
  })
  feedFetch(
    @Ctx() context: RequestContext,
    @Arg('input', () => FeedFetchInput, { description: 'The feed.' }) input: FeedFetchInput,
  ) {
    return payload(async () => ({ feed: await fetchFeedNow(context, input) }));
  }

  @Mutation(() => FeedPayload, { description: 'Has a worker fetch past days, newest first. Needs PLANNER.' })
  feedBackfill(
    @Ctx() context: RequestContext,
    @Arg('input', () => FeedBackfillInput, { description: 'The feed and the days.' }) input: FeedBackfillInput,
  ) {
    return payload(async () => ({ feed: await backfillFeed(context, withoutNulls(input)) }));
  }

  @Mutation(() => SeriesFreshnessPayload, { description: 'Says when a series counts as stale. Needs PLANNER.' })
  seriesFreshnessSet(
    @Ctx() context: RequestContext,
    @Arg('input', () => SeriesFreshnessSetInput, { description: 'The rule.' }) input: SeriesFreshnessSetInput,
  ) {
    return payload(async () => ({ freshness: await setFreshness(context, withoutNulls(input)) }));
  }
}
