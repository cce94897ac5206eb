import { Ctx, Field, ID, Int, ObjectType, Root } from 'type-graphql';
import type { Publication } from '../../platform/database.js';
import { planOfRecord, stillInForce } from '../../runs/index.js';
import { ActorType } from '../common/actor.js';
import type { RequestContext } from '../common/context.js';
import { DateScalar, DateTimeScalar } from '../common/scalars.js';
import { DispatchRunType } from './dispatch-run-type.js';
import { loadPublicationsOfDay, loadRun } from '../runs/loaders.js';

export async function loadPlanOfRecord(context: RequestContext, portfolioId: string, day: string) {
  return planOfRecord(await loadPublicationsOfDay(context, { portfolioId, day }));
}

export async function loadInForce(context: RequestContext, portfolioId: string, day: string) {
  return stillInForce(await loadPublicationsOfDay(context, { portfolioId, day }));
}

@ObjectType('Publication', {
  description: "The choice of one run as the plan of record for a portfolio's day, or as the plan for the rest of it.",
})
export class PublicationType {
  @Field(() => ID, { description: 'Identifies the choice.' })
  id!: string;

  @Field(() => DateScalar, { description: 'The day that the plan is for.' })
  day!: string;

  @Field(() => Int, { description: 'Counts the choices for this portfolio and day from 1.' })
  number!: number;

  @Field(() => DateTimeScalar, {
    nullable: true,
    description: 'When a plan for the rest of the day takes over. Null for a plan of record.',
  })
  startsAt!: Date | null;

  @Field(() => String, { description: 'Why this plan was chosen.' })
  reason!: string;

  @Field(() => DateTimeScalar, { description: 'When it was chosen.' })
  publishedAt!: Date;

  @Field(() => ActorType, { description: 'Who chose it.' })
  publishedBy(@Root() publication: Publication): ActorType {
    return { id: publication.publishedById, name: publication.publishedByName };
  }

  @Field(() => DispatchRunType, { description: 'The plan.' })
  run(@Root() publication: Publication, @Ctx() context: RequestContext) {
    return loadRun(context, publication.runId);
  }

  @Field(() => Boolean, { description: 'False once a later choice has replaced all of it.' })
  async isCurrent(@Root() { id, portfolioId, day }: Publication, @Ctx() context: RequestContext) {
    return (await loadInForce(context, portfolioId, day)).some((publication) => publication.id === id);
  }
}
