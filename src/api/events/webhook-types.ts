import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import { defineConnection } from '../common/pages.js';
import { defineEnum, Payload } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';
import { EventType, TYPE_LIST } from './events.js';

export const DeliveryStatusEnum = defineEnum('WebhookDeliveryStatus', 'How far an event has come.', {
  PENDING: 'It will be sent, or sent again.',
  DELIVERED: 'The receiver took it.',
  FAILED: 'Every attempt failed, and no more follow unless you resend it.',
});

@ObjectType('Webhook', {
  description: 'An address that is sent the events of a portfolio, signed as Standard Webhooks.',
})
export class WebhookType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => [String], { description: 'The types of event that it is sent.' })
  events!: string[];

  @Field(() => Boolean, { description: 'While false, its events wait. An answer of 410 sets it to false.' })
  enabled!: boolean;

  @Field(() => DateTimeScalar, { description: 'When it was made.' })
  createdAt!: Date;
}

@ObjectType('WebhookAttempt', { description: 'One call of a webhook.' })
class WebhookAttemptType {
  @Field(() => DateTimeScalar, { description: 'When it began.' })
  at!: Date;

  @Field(() => Int, { nullable: true, description: 'The status of the answer. Null if there was none.' })
  httpStatus?: number;

  @Field(() => String, { nullable: true, description: 'Why it failed, and the cure. Null if it did not.' })
  error?: string;
}

@ObjectType('WebhookDelivery', { description: 'One event on its way to one webhook.' })
export class WebhookDeliveryType {
  @Field(() => EventType, { description: 'The event.' })
  event!: EventType;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When it will be tried next, while it is pending.' })
  nextAttemptAt?: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When the receiver took it.' })
  deliveredAt?: Date;

  @Field(() => [WebhookAttemptType], { description: 'The calls so far, oldest first.' })
  attempts!: WebhookAttemptType[];
}

export const WebhookDeliveryConnection = defineConnection('WebhookDelivery', () => WebhookDeliveryType);

@ObjectType({ description: 'The result of a change to a webhook.' })
export class WebhookPayload extends Payload {
  @Field(() => WebhookType, { nullable: true, description: 'The webhook. Null if there are errors.' })
  webhook?: WebhookType;
}

@ObjectType({ description: 'A new webhook with its secret.' })
export class WebhookCreatePayload extends WebhookPayload {
  @Field(() => String, { nullable: true, description: 'Verifies its signatures: `whsec_…`. Shown only here.' })
  secret?: string;
}

@InputType({ description: 'A new webhook.' })
export class WebhookCreateInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, { description: 'Where to POST. Its host must be in WINDLASS_OUTBOUND_HOSTS.' })
  url!: string;

  @Field(() => [String], { nullable: true, description: `Any of ${TYPE_LIST}. All of these if left out.` })
  events?: string[];
}

@InputType({ description: 'A webhook.' })
export class WebhookDeleteInput {
  @Field(() => ID, { description: "The webhook's id." })
  webhookId!: string;
}

@InputType({ description: 'Changes to a webhook. What is left out stays, and so does the secret.' })
export class WebhookUpdateInput extends WebhookDeleteInput {
  @Field(() => String, { nullable: true, description: 'Where to POST, also the events that are pending.' })
  url?: string;

  @Field(() => [String], { nullable: true, description: 'The types of event to send from now on.' })
  events?: string[];

  @Field(() => Boolean, { nullable: true, description: 'False pauses it, and true sends what has waited.' })
  enabled?: boolean;
}

@InputType({ description: 'An event to send to a webhook.' })
export class WebhookResendInput extends WebhookDeleteInput {
  @Field(() => ID, { description: "The id of an event in the webhook's portfolio." })
  eventId!: string;
}
