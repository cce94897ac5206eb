import { Arg, Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { listAuditEvents, verifyAudit } from '../../integrity/index.js';
import type { AuditEvent } from '../../platform/database.js';
import { ActorType } from '../common/actor.js';
import type { RequestContext } from '../common/context.js';
import { PageArgs } from '../common/pages.js';
import { withoutNulls } from '../common/payload.js';
import { JsonScalar } from '../common/scalars.js';
import { loadPortfolio } from '../portfolios/loaders.js';
import { PortfolioType } from '../portfolios/types.js';
import { AuditEventConnection, AuditEventFilter, AuditEventType, AuditVerificationType } from './types.js';

@Resolver(() => AuditEventType)
export class AuditResolver {
  @Query(() => AuditEventConnection, {
    description: 'The audit log of the portfolios that you may audit, newest first.',
  })
  auditEvents(
    @Ctx() context: RequestContext,
    @Args(() => PageArgs) page: PageArgs,
    @Arg('filter', () => AuditEventFilter, { nullable: true, description: 'Which events.' })
    filter?: AuditEventFilter | null,
  ) {
    return listAuditEvents(context, withoutNulls(filter ?? {}), page);
  }

  @Query(() => AuditVerificationType, {
    description: 'Checks the whole store against the audit log. Reads every record, unless given `fromHeadHash`.',
  })
  auditVerification(
    @Ctx() context: RequestContext,
    @Arg('headHash', () => String, { nullable: true, description: 'An earlier `headHash`, to show a cut-off tail.' })
    headHash?: string | null,
    @Arg('fromHeadHash', () => String, {
      nullable: true,
      description:
        'A `headHash` that was found intact before. Only the events after it, and their records, are recomputed.',
    })
    fromHeadHash?: string | null,
  ) {
    return verifyAudit(context, { headHash: headHash ?? undefined, fromHeadHash: fromHeadHash ?? undefined });
  }

  @FieldResolver(() => ActorType, { description: 'Who made the change.' })
  actor(@Root() event: AuditEvent): ActorType {
    return { id: event.actorId, name: event.actorName };
  }

  @FieldResolver(() => PortfolioType, { nullable: true, description: 'Null for a change outside any portfolio.' })
  portfolio(@Root() event: AuditEvent, @Ctx() context: RequestContext) {
    return loadPortfolio(context, event.portfolioId);
  }

  @FieldResolver(() => JsonScalar, { description: 'Facts that depend on the action, such as the hash of a file.' })
  details(@Root() event: AuditEvent): unknown {
    return JSON.parse(event.details);
  }
}
