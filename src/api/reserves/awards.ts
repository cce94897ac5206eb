import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import type { ReserveAward, Run } from '../../platform/database.js';
import { blocksOfAward, listAwards, recordAward } from '../../runs/index.js';
import { ActorType } from '../common/actor.js';
import type { RequestContext } from '../common/context.js';
import { defineConnection, PageArgs } from '../common/pages.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';
import { loadLaterAwards } from '../dispatch/changed-inputs.js';
import { DispatchRunType } from '../dispatch/dispatch-run-type.js';

@ObjectType('AwardedBlock', { description: 'What was awarded for one block, or for several in a row.' })
class AwardedBlockType {
  @Field(() => DateTimeScalar, { description: 'When delivery starts.' })
  start!: Date;

  @Field(() => DateTimeScalar, { description: 'When it ends.' })
  end!: Date;

  @Field(() => Float, { nullable: true, description: 'The amount, in MW. Null where an earlier record was withdrawn.' })
  awardedMw!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: "In currency per MW and hour. Null where the product's own holds.",
  })
  price!: number | null;
}

@ObjectType('ReserveAward', {
  description: 'What was won of a reserve product. It never changes; where two overlap, the one recorded later holds.',
})
class ReserveAwardType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => String, { description: 'The key of the product. It binds each scenario of the portfolio that has one.' })
  product!: string;

  @Field(() => [AwardedBlockType], { name: 'blocks', description: 'As they were given.' })
  awardedBlocks(@Root() award: ReserveAward): AwardedBlockType[] {
    return blocksOfAward(award).map(({ fromMs, toMs, ...won }) => ({
      start: new Date(fromMs),
      end: new Date(toMs),
      ...won,
    }));
  }

  @Field(() => DateTimeScalar, { description: 'A run whose `asOf` is before this does not see it.' })
  knownAt!: Date;

  @Field(() => DateTimeScalar, { description: 'When it was recorded.' })
  recordedAt!: Date;

  @Field(() => ActorType, { description: 'Who recorded it.' })
  recordedBy(@Root() award: ReserveAward): ActorType {
    return { id: award.recordedById, name: award.recordedByName };
  }
}

const ReserveAwardConnection = defineConnection('ReserveAward', () => ReserveAwardType);

@InputType({ description: 'The outcome for one block, or for several in a row.' })
class AwardedBlockInput {
  @Field(() => DateTimeScalar, { description: 'The start of a block of the product.' })
  start!: Date;

  @Field(() => DateTimeScalar, { description: 'The end of that block, or of a later one.' })
  end!: Date;

  @Field(() => Float, { nullable: true, description: 'In MW; 0 where nothing was won. Required unless `withdrawn`.' })
  awardedMw?: number;

  @Field(() => Float, {
    nullable: true,
    description: "The price won, in currency per MW and hour; the product's own if left out.",
  })
  price?: number;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Takes back what was recorded for this time by mistake, so that plans may offer in it again.',
  })
  withdrawn?: boolean;
}

@InputType({ description: 'What the grid operator awarded of one reserve product.' })
class ReserveAwardRecordInput {
  @Field(() => String, { description: 'The key of the portfolio.' })
  portfolio!: string;

  @Field(() => String, { description: 'The key of a scenario that has the product, which says what its blocks are.' })
  scenario!: string;

  @Field(() => String, { description: 'The key of the product.' })
  product!: string;

  @Field(() => [AwardedBlockInput], { description: 'Blocks that are left out stay as they were.' })
  blocks!: AwardedBlockInput[];

  @Field(() => DateTimeScalar, { nullable: true, description: 'When the outcome became known; now if left out.' })
  knownAt?: Date;
}

@ObjectType({ description: 'The outcome of recording an award.' })
class ReserveAwardRecordPayload extends Payload {
  @Field(() => ReserveAwardType, { nullable: true, description: 'The record; null on an error.' })
  award?: ReserveAward;
}

@Resolver()
export class AwardResolver {
  @Mutation(() => ReserveAwardRecordPayload, {
    description:
      'Records what was won of a reserve product. Later plans and re-dispatches hold exactly that, and settlement counts it.',
  })
  reserveAwardRecord(
    @Ctx() context: RequestContext,
    @Arg('input', () => ReserveAwardRecordInput, { description: 'The product and its blocks.' })
    input: ReserveAwardRecordInput,
  ) {
    return payload(async () => ({ award: await recordAward(context, withoutNulls(input)) }));
  }

  @Query(() => ReserveAwardConnection, { description: 'Awards of reserve, the last recorded first.' })
  reserveAwards(
    @Ctx() context: RequestContext,
    @Arg('portfolio', () => String, { nullable: true, description: 'Only of the portfolio with this key.' })
    portfolio: string | undefined,
    @Arg('product', () => String, { nullable: true, description: 'Only of the product with this key.' })
    product: string | undefined,
    @Arg('from', () => DateTimeScalar, { nullable: true, description: 'Only those whose delivery ends after this.' })
    from: Date | undefined,
    @Arg('to', () => DateTimeScalar, { nullable: true, description: 'Only those whose delivery starts before this.' })
    to: Date | undefined,
    @Args(() => PageArgs) page: PageArgs,
  ) {
    return listAwards(context, withoutNulls({ portfolio, product, from, to }), page);
  }
}

@Resolver(() => DispatchRunType)
export class RunAwardResolver {
  @FieldResolver(() => [ReserveAwardType], {
    description:
      'Awards for its products and periods that it did not know, and so may not hold. They set `inputsChanged`.',
  })
  laterAwards(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadLaterAwards(context, run.id);
  }
}
