import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  ID,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
} from 'type-graphql';
import type { Run, Study } from '../../platform/database.js';
import { cancelStudy, followStudy, getStudy, listStudies, startStudy } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { defineConnection, PageArgs } from '../common/pages.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import { DispatchRunType } from '../dispatch/dispatch-run-type.js';
import { StudyCancelInput, StudyStartInput } from './inputs.js';
import { loadStudy } from './loaders.js';
import { StudyType } from './types.js';

const StudyConnection = defineConnection('Study', () => StudyType);

@ObjectType({ description: 'The outcome of starting or cancelling a study.' })
export class StudyPayload extends Payload {
  @Field(() => StudyType, { nullable: true, description: 'The study; null on an error.' })
  study?: Study;
}

@Resolver()
export class StudyResolver {
  @Query(() => StudyType, { nullable: true, description: 'A study. Null if there is none that you can read.' })
  study(@Ctx() context: RequestContext, @Arg('id', () => ID, { description: 'Its id.' }) id: string) {
    return getStudy(context, id);
  }

  @Query(() => StudyConnection, { description: 'The studies that you can read, newest first.' })
  studies(
    @Ctx() context: RequestContext,
    @Arg('portfolio', () => String, { nullable: true, description: 'Only of the portfolio with this key.' })
    portfolio: string | null,
    @Args(() => PageArgs) page: PageArgs,
  ) {
    return listStudies(context, portfolio ?? undefined, page);
  }

  @Mutation(() => StudyPayload, { description: 'Queues a dispatch run for each scenario, value and day.' })
  studyStart(
    @Ctx() context: RequestContext,
    @Arg('input', () => StudyStartInput, { description: 'What to study.' }) input: StudyStartInput,
  ) {
    return payload(async () => ({ study: await startStudy(context, withoutNulls(input)) }));
  }

  @Mutation(() => StudyPayload, { description: "Cancels a study's unfinished runs. The others keep their results." })
  studyCancel(
    @Ctx() context: RequestContext,
    @Arg('input', () => StudyCancelInput, { description: 'The study.' }) input: StudyCancelInput,
  ) {
    return payload(async () => ({ study: await cancelStudy(context, input.studyId) }));
  }

  @Subscription(() => StudyType, {
    description: 'The study as it is now, then as it progresses. Ends when all its runs have finished.',
    subscribe: ({ context, args }) => followStudy(context as RequestContext, (args as { studyId: string }).studyId),
  })
  studyProgress(@Root() study: Study, @Arg('studyId', () => ID, { description: 'The study.' }) _studyId: string) {
    return study;
  }
}

@Resolver(() => DispatchRunType)
export class RunStudyResolver {
  @FieldResolver(() => StudyType, { nullable: true, description: 'The study that it belongs to, if any.' })
  study(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadStudy(context, run.studyId);
  }
}
