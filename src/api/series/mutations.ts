import { Arg, Ctx, Field, Int, Mutation, ObjectType, Resolver, Root } from 'type-graphql';
import type { Series, SeriesWrite } from '../../platform/database.js';
import { appendToMany, appendToSeries, createSeries, retractFromSeries, updateSeries } from '../../series/index.js';
import type { RequestContext } from '../common/context.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import {
  SeriesAppendInput,
  SeriesAppendManyInput,
  SeriesCreateInput,
  SeriesRetractInput,
  SeriesUpdateInput,
} from './inputs.js';
import { SeriesType, SeriesWriteType } from './types.js';

@ObjectType({ description: 'The outcome of a change to a series.' })
class SeriesPayload extends Payload {
  @Field(() => SeriesType, { nullable: true, description: 'The series; null on an error.' })
  series?: Series;

  @Field(() => [String], { description: 'A new key that differs from an older one only in letter case or width.' })
  warnings(@Root() { warnings = [] }: { warnings?: string[] }): string[] {
    return warnings;
  }
}

@ObjectType({ description: 'What every write to series returns. The counts are null on an error.' })
abstract class WritePayload extends Payload {
  @Field(() => [String], {
    description: 'What was assumed or looks wrong, such as a change of step or a far-off year.',
  })
  warnings(@Root() { warnings = [] }: { warnings?: string[] }): string[] {
    return warnings;
  }

  @Field(() => Int, { nullable: true, description: 'Values for periods that had none at their known time.' })
  added?: number;

  @Field(() => Int, { nullable: true, description: 'Values that replace another.' })
  revised?: number;

  @Field(() => Int, { nullable: true, description: 'Values withdrawn.' })
  retracted?: number;

  @Field(() => Int, { nullable: true, description: 'Periods that already stood so.' })
  unchanged?: number;

  @Field(() => Int, {
    nullable: true,
    description:
      'Periods whose latest value stays another, because that one became known later than was declared here.',
  })
  superseded?: number;
}

@ObjectType({ description: 'The outcome of an append or retraction. The counts are null on an error.' })
class SeriesWritePayload extends WritePayload {
  @Field(() => SeriesType, { nullable: true, description: 'The series; null on an error.' })
  series?: Series;

  @Field(() => SeriesWriteType, { nullable: true, description: 'What was stored; null if nothing was.' })
  write?: SeriesWrite | null;
}

@ObjectType({
  description: 'The outcome of a write to many series. Its counts are over all of them, and null on an error.',
})
class SeriesAppendManyPayload extends WritePayload {
  @Field(() => Int, { nullable: true, description: 'The sequence of its audit event; null if no value was stored.' })
  sequence?: number | null;

  @Field(() => [SeriesType], { nullable: true, description: 'The series of each write; null on an error.' })
  series?: Series[];
}

@Resolver()
export class SeriesMutations {
  @Mutation(() => SeriesPayload, { description: 'Creates an empty series. `seriesAppend` can create one too.' })
  seriesCreate(
    @Ctx() context: RequestContext,
    @Arg('input', () => SeriesCreateInput, { description: 'The series.' }) input: SeriesCreateInput,
  ) {
    return payload(() => createSeries(context, withoutNulls(input)));
  }

  @Mutation(() => SeriesPayload, { description: 'Changes the name, capacity or site of a series.' })
  seriesUpdate(
    @Ctx() context: RequestContext,
    @Arg('input', () => SeriesUpdateInput, { description: 'The changes.' }) input: SeriesUpdateInput,
  ) {
    return payload(async () => ({ series: await updateSeries(context, { ...input, name: input.name ?? undefined }) }));
  }

  @Mutation(() => SeriesWritePayload, {
    description: 'Adds or corrects values, all or none. Creates the series when given a unit and a step.',
  })
  seriesAppend(
    @Ctx() context: RequestContext,
    @Arg('input', () => SeriesAppendInput, { description: 'The values.' }) input: SeriesAppendInput,
  ) {
    return payload(() => appendToSeries(context, withoutNulls(input)));
  }

  @Mutation(() => SeriesAppendManyPayload, {
    description:
      'Adds or corrects values in many series, all or none, sealed by one audit event. Made for live meters.',
  })
  seriesAppendMany(
    @Ctx() context: RequestContext,
    @Arg('input', () => SeriesAppendManyInput, { description: 'The values.' }) input: SeriesAppendManyInput,
  ) {
    return payload(async () => {
      const { results, ...batch } = await appendToMany(context, withoutNulls(input));
      return { ...batch, series: results.map(({ series }) => series) };
    });
  }

  @Mutation(() => SeriesWritePayload, {
    description: 'Makes periods missing from now on. Reads as of an earlier time still show their values.',
  })
  seriesRetract(
    @Ctx() context: RequestContext,
    @Arg('input', () => SeriesRetractInput, { description: 'The periods.' }) input: SeriesRetractInput,
  ) {
    return payload(() => retractFromSeries(context, withoutNulls(input)));
  }
}
