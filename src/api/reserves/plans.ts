import { Ctx, Field, FieldResolver, Float, ObjectType, Resolver, Root } from 'type-graphql';
import { reservePlans } from '../../dispatch/index.js';
import type { Run } from '../../platform/database.js';
import type { RequestContext } from '../common/context.js';
import { DateTimeScalar } from '../common/scalars.js';
import { DispatchRunType } from '../dispatch/dispatch-run-type.js';
import { loadCaseFile, loadSolvedResult } from '../runs/loaders.js';

@ObjectType('ReserveHolder', { description: "One provider's part of a reserve product." })
class ReserveHolderType {
  @Field(() => String, { description: "The asset's key." })
  key!: string;

  @Field(() => [Float], { description: 'Its share in each period, in MW.' })
  reserveMw!: number[];
}

@ObjectType('ReserveBlock', { description: 'A block of a reserve product. A plan may cover only part of it.' })
class ReserveBlockType {
  @Field(() => DateTimeScalar, { description: 'When the whole block starts.' })
  start!: Date;

  @Field(() => DateTimeScalar, { description: 'When it ends.' })
  end!: Date;

  @Field(() => Float, { description: 'The offer or the award, in MW; the largest, should it vary.' })
  offeredMw!: number;

  @Field(() => Float, { description: "The mean over the plan's periods, in currency per MW and hour." })
  price!: number;

  @Field(() => Boolean, { description: 'Whether the amount is an award. Otherwise it is an offer.' })
  awarded!: boolean;

  @Field(() => Float, { description: "What it earns in the plan's periods, in currency." })
  income!: number;
}

@ObjectType({ description: 'What is held of a reserve product, who holds it and what it earns.' })
abstract class HeldReserve {
  @Field(() => String, { description: "The product's key." })
  key!: string;

  @Field(() => [Float], { description: 'Held in each period, in MW: the sum of the shares.' })
  offeredMw!: number[];

  @Field(() => [Boolean], { description: "Whether each period's amount is an award. Otherwise it is an offer." })
  awarded!: boolean[];

  @Field(() => [Float], { description: 'In each period, in currency per MW and hour.' })
  price!: number[];

  @Field(() => Float, { description: 'In currency, and only if the offers are accepted in full at these prices.' })
  offerIncome!: number;

  @Field(() => Float, { description: 'From awards, in currency.' })
  awardIncome!: number;

  @Field(() => [ReserveHolderType], { description: 'Each of its providers.' })
  holders!: ReserveHolderType[];
}

@ObjectType('ReservePlan', { description: "A reserve product in a plan. Activation's energy is not modelled." })
class ReservePlanType extends HeldReserve {
  @Field(() => [ReserveBlockType], { description: 'What to offer, block by block.' })
  blocks!: ReserveBlockType[];
}

@ObjectType('SettledReserve', {
  description:
    'A reserve product in a settlement. What was sold is the award or, where none is recorded, the offer; ' +
    '`offeredMw` is the part of it that the plant could have delivered, and only that earns.',
})
export class SettledReserveType extends HeldReserve {
  @Field(() => [Float], { description: 'Sold, but could not have been delivered, in MW for each period.' })
  shortfallMw!: number[];

  @Field(() => Float, {
    description: "What that would have earned, in currency. The operator's penalties are not known.",
  })
  forfeitedIncome!: number;
}

@Resolver(() => DispatchRunType)
export class RunReserveResolver {
  @FieldResolver(() => [ReservePlanType], {
    nullable: true,
    description:
      'Each reserve product. Under uncertainty the amounts are those of every trajectory. Null without a schedule.',
  })
  async reserves(@Root() run: Run, @Ctx() context: RequestContext) {
    const [caseFile, result] = await Promise.all([loadCaseFile(context, run), loadSolvedResult(context, run)]);
    return caseFile && result && reservePlans(caseFile, result);
  }
}
