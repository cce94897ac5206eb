import { Field, Float, ObjectType } from 'type-graphql';
import { DateScalar } from '../common/scalars.js';

@ObjectType('ReserveIncome', { description: 'What one reserve product earned.' })
class ReserveIncomeType {
  @Field(() => String, { description: "The product's key." })
  product!: string;

  @Field(() => Float, { description: 'For the capacity that could have been delivered, in currency.' })
  income!: number;

  @Field(() => Float, {
    description:
      'The part of `income` from offers whose award is not recorded, which are taken as accepted, in currency.',
  })
  unawardedIncome!: number;
}

@ObjectType({ description: 'What was earned less what was paid, by market.' })
abstract class IncomeFigures {
  @Field(() => Float, { description: 'Sales less purchases of the position, at day-ahead prices, in currency.' })
  dayAhead!: number;

  @Field(() => Float, { description: 'Earned less paid for deviations from the position, in currency.' })
  imbalance!: number;

  @Field(() => [ReserveIncomeType], { description: 'One for each reserve product, by key.' })
  reserves!: ReserveIncomeType[];

  @Field(() => Float, {
    description:
      "All markets together, in currency. It is no profit: the assets' costs and the peak charge are not in it.",
  })
  total!: number;
}

@ObjectType('DayIncome', { description: 'What one settled day earned in each market.' })
class DayIncomeType extends IncomeFigures {
  @Field(() => DateScalar, { description: 'The local day.' })
  day!: string;

  @Field(() => Boolean, {
    description: "True if its position is that of a clearing. Otherwise the plan's own is taken to have been traded.",
  })
  isCleared!: boolean;
}

@ObjectType('DayLeftOut', { description: 'A day that has a clearing or a plan in force, and is not in the sums.' })
class DayLeftOutType {
  @Field(() => DateScalar, { description: 'The local day.' })
  day!: string;

  @Field(() => String, { description: 'Why, in words.' })
  reason!: string;
}

@ObjectType('MarketIncome', {
  description:
    'Income by market. Each period counts as the plan that was in force in it was settled, so flows are simulated, not metered.',
})
export class MarketIncomeType extends IncomeFigures {
  @Field(() => String, { description: "The portfolio's currency." })
  currency!: string;

  @Field(() => [DayIncomeType], { description: 'The days in the sums: those whose plans in force are all settled.' })
  days!: DayIncomeType[];

  @Field(() => [DayLeftOutType], { description: 'The days that are missing from the sums.' })
  daysLeftOut!: DayLeftOutType[];
}
