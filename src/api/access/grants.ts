import { Arg, Args, Ctx, Field, FieldResolver, Mutation, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { createGrant, listGrants, revokeGrant } from '../../identity/index.js';
import type { RequestContext } from '../common/context.js';
import { PageArgs } from '../common/pages.js';
import { Payload, payload, withoutNulls } from '../common/payload.js';
import { loadPortfolio } from '../portfolios/loaders.js';
import { PortfolioType } from '../portfolios/types.js';
import { GrantCreateInput, GrantRevokeInput } from './inputs.js';
import { GrantConnection, GrantType, PortfolioRoleType, ViewerType } from './types.js';

@ObjectType({ description: 'The result of a change to a grant.' })
class GrantPayload extends Payload {
  @Field(() => GrantType, { nullable: true, description: 'The grant. Null if there are errors.' })
  grant?: GrantType;
}

@Resolver(() => PortfolioRoleType)
export class GrantResolver {
  @FieldResolver(() => PortfolioType, { nullable: true, description: 'Where it holds. Null for all portfolios.' })
  portfolio(@Ctx() context: RequestContext, @Root() { portfolioId }: PortfolioRoleType) {
    return portfolioId === null ? null : loadPortfolio(context, portfolioId);
  }

  @Query(() => ViewerType, { description: 'Who the caller is, and with what roles.' })
  viewer(@Ctx() { actor }: RequestContext) {
    return { subjects: [], groups: [], warnings: [], ...actor, ...actor.token };
  }

  @Query(() => GrantConnection, { description: 'OIDC grants on the portfolios the caller administers, newest first.' })
  grants(@Ctx() context: RequestContext, @Args(() => PageArgs) page: PageArgs) {
    return listGrants(context, page);
  }

  @Mutation(() => GrantPayload, { description: 'Gives a role to a person or a group. Needs ADMIN.' })
  grantCreate(
    @Ctx() context: RequestContext,
    @Arg('input', () => GrantCreateInput, { description: 'The role and its holder.' }) input: GrantCreateInput,
  ) {
    return payload(async () => ({ grant: await createGrant(context, withoutNulls(input)) }));
  }

  @Mutation(() => GrantPayload, { description: 'Takes a role away at once. Needs ADMIN.' })
  grantRevoke(
    @Ctx() context: RequestContext,
    @Arg('input', () => GrantRevokeInput, { description: 'The grant.' }) input: GrantRevokeInput,
  ) {
    return payload(async () => ({ grant: await revokeGrant(context, input.grantId) }));
  }
}
