import { Ctx, Field, FieldResolver, Float, ID, Int, InterfaceType, ObjectType, Resolver, Root } from 'type-graphql';
import type { ErrorCode } from '../../core/errors.js';
import type { Run, RunKind, RunStatus } from '../../platform/database.js';
import { typeNameOf } from '../../runs/index.js';
import { ActorType } from '../common/actor.js';
import type { RequestContext } from '../common/context.js';
import { defineEnum, ErrorCodeEnum } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';
import { loadPortfolio } from '../portfolios/loaders.js';
import { PortfolioType } from '../portfolios/types.js';

export const RunKindEnum = defineEnum<RunKind>('RunKind', 'What a run does.', {
  TRAINING: 'Trains a forecast model.',
  FORECAST: 'Issues a forecast.',
  BACKTEST: 'Scores forecasts over past issue times.',
  DISPATCH: 'Plans the assets of a scenario.',
});

export const RunStatusEnum = defineEnum<RunStatus>('RunStatus', 'Where a run stands. The last three are final.', {
  QUEUED: 'Waits for a worker.',
  RUNNING: 'A worker has it.',
  SUCCEEDED: 'Its result is stored.',
  FAILED: 'It ended without a result; `error` says why.',
  CANCELLED: 'It was stopped on request, and has no result.',
});

@ObjectType('RunError', { description: 'Why a run failed.' })
export class RunErrorType {
  @Field(() => ErrorCodeEnum, { description: 'The kind of failure.' })
  code!: ErrorCode;

  @Field(() => String, { description: 'The cause, and the cure where there is one.' })
  message!: string;
}

@InterfaceType('Run', {
  description: 'A job for a worker, with everything pinned that decides its result. Once finished it never changes.',
  resolveType: (run: Run) => typeNameOf(run),
})
export abstract class RunType {
  @Field(() => ID, { description: 'Identifies the run.' })
  id!: string;

  @Field(() => RunKindEnum, { description: 'What it does.' })
  kind!: RunKind;

  @Field(() => RunStatusEnum, { description: 'Where it stands.' })
  status!: RunStatus;

  @Field(() => Float, { description: 'The share of the work that is done, from 0 to 1.' })
  progress!: number;

  @Field(() => String, { nullable: true, description: 'What the worker is doing, in words. Null unless RUNNING.' })
  stage!: string | null;

  @Field(() => String, { nullable: true, description: 'The label that it was started with.' })
  label!: string | null;

  @Field(() => DateTimeScalar, { description: 'The data cut-off: it uses only values known by this time.' })
  asOf!: Date;

  @Field(() => Int, { description: 'Sequence of the audit event of its start. It uses nothing recorded after that.' })
  startSequence!: number;

  @Field(() => Int, { description: 'The seed of its random choices.' })
  seed!: number;

  @Field(() => String, { description: 'The version of the engine that computes it.' })
  engineVersion!: string;

  @Field(() => DateTimeScalar, { description: 'When it was accepted.' })
  createdAt!: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When a worker last took it up.' })
  startedAt!: Date | null;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When it reached its final status.' })
  finishedAt!: Date | null;

  @Field(() => [String], { description: 'What a reader of the result should know.' })
  warnings!: string[];
}

/** Not methods of the type: type-graphql copies the whole row for each call of one, which a page of runs feels. */
@Resolver(() => RunType)
export class RunResolver {
  @FieldResolver(() => RunErrorType, { nullable: true, description: 'Why it failed. Null unless FAILED.' })
  error(@Root() run: Run) {
    return run.errorCode === null ? null : { code: run.errorCode, message: run.errorMessage };
  }

  @FieldResolver(() => ActorType, { description: 'Who started it.' })
  createdBy(@Root() run: Run): ActorType {
    return { id: run.createdById, name: run.createdByName };
  }

  @FieldResolver(() => PortfolioType, { description: 'The portfolio that it belongs to.' })
  portfolio(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadPortfolio(context, run.portfolioId);
  }
}
