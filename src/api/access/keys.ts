import { Arg, Args, Ctx, Field, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { createApiKey, listApiKeys, revokeApiKey } from '../../identity/index.js';
import type { RequestContext } from '../common/context.js';
import { PageArgs } from '../common/pages.js';
import { Payload, payload, withoutNulls } from '../common/payload.js';
import { ApiKeyCreateInput, ApiKeyRevokeInput } from './inputs.js';
import { ApiKeyConnection, ApiKeyType } from './types.js';

@ObjectType({ description: 'The result of a change to a key.' })
class ApiKeyPayload extends Payload {
  @Field(() => ApiKeyType, { nullable: true, description: 'The key. Null if there are errors.' })
  apiKey?: ApiKeyType;
}

@ObjectType({ description: 'A new key with its secret.' })
class ApiKeyCreatePayload extends ApiKeyPayload {
  @Field(() => String, { nullable: true, description: 'Send as `Authorization: Bearer SECRET`. Shown only here.' })
  secret?: string;
}

@Resolver()
export class ApiKeyResolver {
  @Query(() => ApiKeyConnection, { description: 'The keys whose every role the caller administers, newest first.' })
  apiKeys(@Ctx() context: RequestContext, @Args(() => PageArgs) page: PageArgs) {
    return listApiKeys(context, page);
  }

  @Mutation(() => ApiKeyCreatePayload, { description: 'Makes a key. Needs ADMIN.' })
  apiKeyCreate(
    @Ctx() context: RequestContext,
    @Arg('input', () => ApiKeyCreateInput, { description: 'The new key.' }) input: ApiKeyCreateInput,
  ) {
    return payload(() => createApiKey(context, withoutNulls(input)));
  }

  @Mutation(() => ApiKeyPayload, { description: 'Stops a key at once, and ends its subscriptions. Needs ADMIN.' })
  apiKeyRevoke(
    @Ctx() context: RequestContext,
    @Arg('input', () => ApiKeyRevokeInput, { description: 'The key.' }) input: ApiKeyRevokeInput,
  ) {
    return payload(async () => ({ apiKey: await revokeApiKey(context, input.apiKeyId) }));
  }
}
