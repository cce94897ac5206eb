import { Arg, Args, Ctx, Field, ID, InputType, Int, Query, Resolver, Root, Subscription } from 'type-graphql';
import type { Run, RunKind, RunStatus } from '../../platform/database.js';
import { exportRun, followRun, getRun, listRuns, type MethodName } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { defineConnection, PageArgs } from '../common/pages.js';
import { withoutNulls } from '../common/payload.js';
import { DateScalar, DateTimeScalar, JsonScalar } from '../common/scalars.js';
import { DispatchMethodEnum } from './dispatch-inputs.js';
import { RunKindEnum, RunStatusEnum, RunType } from './run-type.js';

const RunConnection = defineConnection('Run', () => RunType);

@InputType({ description: 'Which runs to list. A run must meet every field that is given.' })
class RunFilter {
  @Field(() => String, { nullable: true, description: 'The key of its portfolio.' })
  portfolio?: string;

  @Field(() => String, { nullable: true, description: 'The key of its scenario.' })
  scenario?: string;

  @Field(() => RunKindEnum, { nullable: true, description: 'What it does.' })
  kind?: RunKind;

  @Field(() => [RunStatusEnum], { nullable: true, description: 'It has one of these statuses.' })
  status?: RunStatus[];

  @Field(() => DateScalar, { nullable: true, description: 'A dispatch that starts on this local day.' })
  day?: string;

  @Field(() => DateScalar, { nullable: true, description: 'A dispatch that starts on this day or later.' })
  fromDay?: string;

  @Field(() => DateScalar, { nullable: true, description: 'A dispatch that starts on this day or earlier.' })
  toDay?: string;

  @Field(() => Int, { nullable: true, description: 'A dispatch with this number within its scenario and day.' })
  number?: number;

  @Field(() => DispatchMethodEnum, { nullable: true, description: 'A dispatch by this method.' })
  method?: MethodName;

  @Field(() => String, { nullable: true, description: 'It has exactly this label.' })
  label?: string;

  @Field(() => ID, { nullable: true, description: 'It belongs to this study.' })
  studyId?: string;

  @Field(() => Boolean, { nullable: true, description: 'Whether it belongs to any study.' })
  inStudy?: boolean;

  @Field(() => Boolean, { nullable: true, description: 'Whether it is a bid.' })
  isBid?: boolean;

  @Field(() => ID, { nullable: true, description: 'It is a replay of this run.' })
  replayOfId?: string;

  @Field(() => Boolean, { nullable: true, description: 'Whether it is the plan of record now.' })
  isPlanOfRecord?: boolean;

  @Field(() => ID, { nullable: true, description: 'The id of the actor who started it.' })
  createdById?: string;

  @Field(() => DateTimeScalar, { nullable: true, description: 'It was started at this time or later.' })
  createdFrom?: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'It was started before this time.' })
  createdBefore?: Date;
}

@Resolver()
export class RunQueries {
  @Query(() => RunType, { nullable: true, description: 'A run of any kind. Null if there is none that you can read.' })
  run(@Ctx() context: RequestContext, @Arg('id', () => ID, { description: 'Its id.' }) id: string) {
    return getRun(context, id);
  }

  @Query(() => RunConnection, { description: 'The runs that you can read, newest first.' })
  runs(
    @Ctx() context: RequestContext,
    @Arg('filter', () => RunFilter, { nullable: true, description: 'Which of them.' }) filter: RunFilter | null,
    @Args(() => PageArgs) page: PageArgs,
  ) {
    return listRuns(context, withoutNulls(filter ?? {}), page);
  }

  @Query(() => JsonScalar, { description: 'A finished run as one document, which `windlass verify` checks offline.' })
  runBundle(
    @Ctx() context: RequestContext,
    @Arg('runId', () => ID, { description: 'The run.' }) runId: string,
    @Arg('throughSequence', () => Int, {
      nullable: true,
      description: "The audit event that its chain of hashes is to reach; the run's own last event if left out.",
    })
    throughSequence: number | null,
  ) {
    return exportRun(context, runId, throughSequence ?? 'own');
  }

  @Subscription(() => RunType, {
    description: 'The run as it is now, then at each change of its status or progress. Ends when the run has finished.',
    subscribe: ({ context, args }) => followRun(context as RequestContext, (args as { runId: string }).runId),
  })
  runProgress(@Root() run: Run, @Arg('runId', () => ID, { description: 'The run.' }) _runId: string) {
    return run;
  }
}
