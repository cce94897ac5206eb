import {
  Arg,
  Args,
  ArgsType,
  Ctx,
  Field,
  FieldResolver,
  ID,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
} from 'type-graphql';
import { cursorOf, dataOf, EVENT_TYPE_NAMES, followEvents, listEvents } from '../../events/index.js';
import type { Event } from '../../platform/database.js';
import type { RequestContext } from '../common/context.js';
import { defineConnection, PageArgs } from '../common/pages.js';
import { withoutNulls } from '../common/payload.js';
import { DateTimeScalar, JsonScalar } from '../common/scalars.js';
import { loadPortfolio } from '../portfolios/loaders.js';
import { PortfolioType } from '../portfolios/types.js';

export const TYPE_LIST = EVENT_TYPE_NAMES.map((type) => `\`${type}\``).join(', ');

@ObjectType('Event', { description: 'Something that happened in a portfolio, for portals and people to act on.' })
export class EventType {
  @Field(() => ID, { description: 'The same in every delivery, where it is the header `webhook-id`.' })
  id!: string;

  @Field(() => String, { description: `One of ${TYPE_LIST}. More may be added.` })
  type!: string;

  @Field(() => DateTimeScalar, { description: 'When it happened.' })
  at!: Date;

  @Field(() => String, { description: 'One line for a person.' })
  text!: string;
}

const EventConnection = defineConnection('Event', () => EventType);

@ArgsType()
class EventFilterArgs {
  @Field(() => String, { nullable: true, description: "A portfolio's key. All that you can read if left out." })
  portfolio?: string;

  @Field(() => [String], { nullable: true, description: 'Only events of these types.' })
  types?: string[];
}

@ArgsType()
class FollowEventsArgs extends EventFilterArgs {
  @Field(() => String, { nullable: true, description: 'The `cursor` of the last event that you handled.' })
  after?: string;

  @Field(() => Boolean, { nullable: true, description: 'Without `after`, begin at the first event and not now.' })
  fromStart?: boolean;
}

@Resolver(() => EventType)
export class EventResolver {
  @Query(() => EventConnection, {
    description: "Events in the order of their commits. `after` takes an event's `cursor` too.",
  })
  events(
    @Ctx() context: RequestContext,
    @Args(() => EventFilterArgs) filter: EventFilterArgs,
    @Args(() => PageArgs) page: PageArgs,
    @Arg('newestFirst', () => Boolean, { nullable: true, description: 'Go back in time.' }) newestFirst?: boolean,
  ) {
    return listEvents(context, withoutNulls({ ...filter, ...page, newestFirst }));
  }

  @Subscription(() => EventType, {
    name: 'events',
    description: 'Each event once and in order: those that you missed since `after`, then new ones as they happen.',
    subscribe: ({ context, args }) => followEvents(context as RequestContext, withoutNulls(args as FollowEventsArgs)),
  })
  followEvents(@Root() event: Event, @Args(() => FollowEventsArgs) _args: FollowEventsArgs) {
    return event;
  }

  @FieldResolver(() => String, { description: 'Keep it, and pass it as `after` to go on from here.' })
  cursor(@Root() event: Event) {
    return cursorOf(event);
  }

  @FieldResolver(() => PortfolioType, { description: 'Where it happened.' })
  portfolio(@Ctx() context: RequestContext, @Root() event: Event) {
    return loadPortfolio(context, event.portfolioId);
  }

  @FieldResolver(() => JsonScalar, { description: 'The ids and keys of what it is about, as a webhook gets them.' })
  async data(@Ctx() context: RequestContext, @Root() event: Event) {
    return dataOf(event, (await loadPortfolio(context, event.portfolioId))!.key);
  }
}
