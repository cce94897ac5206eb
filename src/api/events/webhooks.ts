import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import {
  createWebhook,
  deleteWebhook,
  displayUrl,
  listDeliveries,
  listWebhooks,
  resendEvent,
  updateWebhook,
} from '../../events/index.js';
import type { Webhook, WebhookDelivery } from '../../platform/database.js';
import type { RequestContext } from '../common/context.js';
import { PageArgs } from '../common/pages.js';
import { payload, withoutNulls } from '../common/payload.js';
import { loadPortfolio } from '../portfolios/loaders.js';
import { PortfolioType } from '../portfolios/types.js';
import {
  DeliveryStatusEnum,
  WebhookCreateInput,
  WebhookCreatePayload,
  WebhookDeleteInput,
  WebhookDeliveryConnection,
  WebhookDeliveryType,
  WebhookPayload,
  WebhookResendInput,
  WebhookType,
  WebhookUpdateInput,
} from './webhook-types.js';

@Resolver(() => WebhookType)
export class WebhookResolver {
  @Query(() => [WebhookType], { description: 'The webhooks of a portfolio, oldest first. Needs ADMIN.' })
  webhooks(
    @Ctx() context: RequestContext,
    @Arg('portfolio', () => String, { description: 'Its key.' }) key: string,
    @Arg('id', () => ID, { nullable: true, description: 'Only the one with this id.' }) id?: string | null,
  ) {
    return listWebhooks(context, key, id);
  }

  @Mutation(() => WebhookCreatePayload, { description: 'Sends events to an address from now on. Needs ADMIN.' })
  webhookCreate(
    @Ctx() context: RequestContext,
    @Arg('input', () => WebhookCreateInput, { description: 'The new webhook.' }) input: WebhookCreateInput,
  ) {
    return payload(async () => {
      const webhook = await createWebhook(context, withoutNulls(input));
      return { webhook, secret: webhook.secret };
    });
  }

  @Mutation(() => WebhookPayload, { description: 'Changes, pauses or resumes a webhook. Needs ADMIN.' })
  webhookUpdate(
    @Ctx() context: RequestContext,
    @Arg('input', () => WebhookUpdateInput, { description: 'The changes.' }) input: WebhookUpdateInput,
  ) {
    return payload(async () => ({ webhook: await updateWebhook(context, withoutNulls(input)) }));
  }

  @Mutation(() => WebhookPayload, { description: 'Deletes a webhook with its deliveries. Needs ADMIN.' })
  webhookDelete(
    @Ctx() context: RequestContext,
    @Arg('input', () => WebhookDeleteInput, { description: 'The webhook.' }) input: WebhookDeleteInput,
  ) {
    return payload(async () => ({ webhook: await deleteWebhook(context, input.webhookId) }));
  }

  @Mutation(() => WebhookPayload, { description: 'Sends an event now, under the id that it always had. Needs ADMIN.' })
  webhookResend(
    @Ctx() context: RequestContext,
    @Arg('input', () => WebhookResendInput, { description: 'The webhook and the event.' }) input: WebhookResendInput,
  ) {
    return payload(async () => ({ webhook: await resendEvent(context, input) }));
  }

  @FieldResolver(() => String, { description: 'Its address, with … for the query and for parts that may be secret.' })
  url(@Root() webhook: Webhook) {
    return displayUrl(webhook.url);
  }

  @FieldResolver(() => PortfolioType, { description: 'Whose events it is sent.' })
  portfolio(@Ctx() context: RequestContext, @Root() webhook: Webhook) {
    return loadPortfolio(context, webhook.portfolioId);
  }

  @FieldResolver(() => WebhookDeliveryConnection, { description: 'What it was sent or is owed, newest first.' })
  deliveries(@Ctx() context: RequestContext, @Root() webhook: Webhook, @Args(() => PageArgs) page: PageArgs) {
    return listDeliveries(context, webhook.id, page);
  }
}

@Resolver(() => WebhookDeliveryType)
export class WebhookDeliveryResolver {
  @FieldResolver(() => DeliveryStatusEnum, { description: 'How far it has come.' })
  status(@Root() { deliveredAt, nextAttemptAt }: WebhookDelivery) {
    return deliveredAt ? 'DELIVERED' : nextAttemptAt ? 'PENDING' : 'FAILED';
  }
}
