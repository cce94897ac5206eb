import { Ctx, Field, FieldResolver, ID, Int, ObjectType, Resolver, Root } from 'type-graphql';
import { readFailingWebhooks, UNDELIVERED_DAYS } from '../../events/index.js';
import type { Portfolio } from '../../platform/database.js';
import { defineLoader, type RequestContext } from '../common/context.js';
import { PortfolioType } from '../portfolios/types.js';

@ObjectType('FailingWebhook', { description: 'A webhook that is behind. Only admins can read its address.' })
class FailingWebhookType {
  @Field(() => ID, { description: "The webhook's id." })
  id!: string;

  @Field(() => Boolean, { description: 'False while it is paused.' })
  enabled!: boolean;

  @Field(() => Int, {
    description: `How many events wait for it, or are of the last ${UNDELIVERED_DAYS} days and were given up.`,
  })
  undeliveredCount!: number;
}

const loadFailingWebhooks = defineLoader(async (context, ids: string[]) => {
  const rows = await readFailingWebhooks(context, ids);
  return ids.map((id) => rows.filter(({ portfolioId }) => portfolioId === id));
});

@Resolver(() => PortfolioType)
export class FailingWebhooksResolver {
  @FieldResolver(() => [FailingWebhookType], { description: 'Its webhooks with a failed delivery, oldest first.' })
  failingWebhooks(@Root() portfolio: Portfolio, @Ctx() context: RequestContext) {
    return loadFailingWebhooks(context, portfolio.id);
  }
}
