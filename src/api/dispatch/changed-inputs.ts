import { Ctx, Field, FieldResolver, Float, ObjectType, Resolver, Root } from 'type-graphql';
import type { Run, Series } from '../../platform/database.js';
import { readChangedInputs, readLaterAwards, type ChangedInput } from '../../runs/index.js';
import { defineAuditedLoader, type RequestContext } from '../common/context.js';
import { DateTimeScalar } from '../common/scalars.js';
import { SeriesType } from '../series/types.js';
import { DispatchRunType } from './dispatch-run-type.js';
import { loadInputs } from '../runs/loaders.js';

@ObjectType('ChangedValue', { description: 'A value that is no longer what a run saw.' })
class ChangedValueType {
  @Field(() => DateTimeScalar, { description: 'When its period starts.' })
  start!: Date;

  @Field(() => DateTimeScalar, { description: 'When its period ends.' })
  end!: Date;

  @Field(() => Float, { description: 'What the run saw, in the unit of the series.' })
  planned!: number;

  @Field(() => Float, { nullable: true, description: 'The latest value, in that unit. Null once retracted.' })
  current!: number | null;
}

@ObjectType('ChangedInput', { description: 'A series in which values that a run planned on have been revised.' })
class ChangedInputType {
  @Field(() => SeriesType, { description: 'The series. The run read it, or a forecast that it used did.' })
  series!: Series;

  @Field(() => [String], { description: 'The keys of the assets whose numbers came from it.' })
  assets(@Root() { sources }: ChangedInput) {
    return [...new Set(sources.map(({ asset }) => asset))];
  }

  @Field(() => [ChangedValueType], { description: 'In order of time.' })
  values!: ChangedValueType[];
}

const loadChangedInputs = defineAuditedLoader(async (db, ids: string[]) => {
  const runs = await db.run.findMany({ where: { id: { in: ids } } });
  const changes = await readChangedInputs(db, runs);
  return ids.map((id) => changes[runs.findIndex((run) => run.id === id)]!);
});

export const loadLaterAwards = defineAuditedLoader(async (db, ids: string[]) => {
  const runs = await db.run.findMany({ where: { id: { in: ids } } });
  const awards = await readLaterAwards(db, runs);
  return ids.map((id) => awards[runs.findIndex((run) => run.id === id)]!);
});

@Resolver(() => DispatchRunType)
export class ChangedInputsResolver {
  @FieldResolver(() => Boolean, {
    nullable: true,
    description:
      'Whether a value that it planned on has been revised or retracted since, or it has `laterAwards`. Null without a `caseFile`.',
  })
  async inputsChanged(@Root() run: Run, @Ctx() context: RequestContext) {
    const changes = await this.changedInputs(run, context);
    return changes && (changes.length > 0 || (await loadLaterAwards(context, run.id)).length > 0);
  }

  @FieldResolver(() => [ChangedInputType], { nullable: true, description: 'Which values those are, by series.' })
  async changedInputs(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadInputs(context, run)) && loadChangedInputs(context, run.id);
  }
}
