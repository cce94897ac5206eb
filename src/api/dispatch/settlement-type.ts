import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { BalancingRule, ImbalancePricing } from '../../dispatch/index.js';
import { defineEnum } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';
import { BalancingRuleEnum } from './dispatch-options-input.js';

const ImbalancePricingEnum = defineEnum<ImbalancePricing>(
  'ImbalancePricing',
  'How deviations from the position were priced.',
  {
    SINGLE_PRICE: "At the grid connection's single imbalance price, in either direction.",
    PRICES: "At the grid connection's two imbalance prices.",
    SPREAD: "At the day-ahead prices, worsened by the grid connection's spread.",
    DEFAULT_SPREAD:
      'The grid connection states neither, so the spread is a fifth of the mean size of the day-ahead prices.',
  },
);

@ObjectType({ description: 'The figures of a settlement that add up over days.' })
abstract class SettledFigures {
  @Field(() => Float, { description: 'The total cost of the plan, in currency.' })
  plannedCost!: number;

  @Field(() => Float, { description: 'What the plan cost in the event, in currency: `cashCost` and `penaltyCost`.' })
  realisedCost!: number;

  @Field(() => Float, {
    description: 'Proven: knowing all that happened, no plan would have cost less than this, in currency.',
  })
  hindsightCost!: number;

  @Field(() => Float, {
    description: 'How far the best plan with hindsight may lie above `hindsightCost`, in currency.',
  })
  hindsightGap!: number;

  @Field(() => Float, { description: '`realisedCost` less `hindsightCost`, in currency. Never negative.' })
  regret!: number;

  @Field(() => Float, { description: 'What was paid less what was earned, imbalance included, in currency.' })
  cashCost!: number;

  @Field(() => Float, {
    description:
      'What nobody pays, in currency: `costs.penalties`, `unservedCost`, `surplusCost` and `storageShortfallCost`.',
  })
  penaltyCost!: number;

  @Field(() => Float, { description: 'Paid less earned for deviations from the position, in currency.' })
  imbalanceCost!: number;

  @Field(() => Float, { description: 'Deviations from the position in either direction, in MWh.' })
  imbalanceMwh!: number;

  @Field(() => Float, { description: 'Imported beyond the position, or not exported, in MWh.' })
  imbalanceShortMwh!: number;

  @Field(() => Float, { description: 'Exported beyond the position, or not imported, in MWh.' })
  imbalanceLongMwh!: number;

  @Field(() => Float, { description: 'Wind and sun that were there, in MWh.' })
  availableMwh!: number;

  @Field(() => Float, { description: 'Wind and sun that were not used, in MWh.' })
  curtailedMwh!: number;

  @Field(() => Float, { description: 'Demand that nothing could meet, in MWh.' })
  unservedMwh!: number;

  @Field(() => Float, { description: 'The charge for `unservedMwh`, in currency.' })
  unservedCost!: number;

  @Field(() => Float, { description: 'Output that could be neither lowered nor used, in MWh.' })
  surplusMwh!: number;

  @Field(() => Float, { description: 'The charge for `surplusMwh`, in currency.' })
  surplusCost!: number;

  @Field(() => Float, {
    description:
      'What storage lacked of its final SOC or for its draw, and what shiftable loads were owed at the end, in MWh.',
  })
  storageShortfallMwh!: number;

  @Field(() => Float, {
    description:
      'That energy from the dearest source of the day, and a draw at the price of unserved demand, in currency.',
  })
  storageShortfallCost!: number;

  @Field(() => Float, {
    description:
      'Earned by reserve that could have been delivered, in currency. Offers without an award count as accepted.',
  })
  reserveIncome!: number;

  @Field(() => Float, { description: 'The part of `reserveIncome` that comes from recorded awards, in currency.' })
  reserveAwardIncome!: number;

  @Field(() => Float, { description: 'Reserve that was sold and could not have been delivered, in MW times hours.' })
  reserveShortfallMwh!: number;
}

@ObjectType('SettledTotals', { description: 'Sums over the current settlements of several runs.' })
export class SettledTotalsType extends SettledFigures {}

@ObjectType('Settlement', {
  description: 'A plan played against what happened. It never changes; corrected actuals give another.',
})
export class SettlementType extends SettledFigures {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => Int, { description: 'Counts the settlements of its run from 1.' })
  number!: number;

  @Field(() => DateTimeScalar, { description: 'When it was made.' })
  createdAt!: Date;

  @Field(() => Int, {
    name: 'recordedThrough',
    description: 'No value recorded after the audit event with this sequence was used.',
  })
  dataSequence!: number;

  @Field(() => Float, {
    nullable: true,
    description:
      'The cost for one who knew all but the imbalance prices, in currency. A lucky deviation may beat it. Null unless an imbalance price was better than a day-ahead price.',
  })
  hindsightCostWithoutBets?: number;

  @Field(() => BalancingRuleEnum, { description: 'The rule by which the assets met the differences.' })
  balancing!: BalancingRule;

  @Field(() => ImbalancePricingEnum, { nullable: true, description: 'How deviations were priced. Null for an island.' })
  imbalancePricing!: ImbalancePricing | null;

  @Field(() => Float, {
    nullable: true,
    description: 'The spread that was used, in currency per MWh; null where none was.',
  })
  imbalanceSpread!: number | null;

  @Field(() => Float, { description: 'The price of unserved and surplus energy, in currency per MWh.' })
  unservedEnergyPrice!: number;

  @Field(() => [String], { description: 'What a reader of these figures should know.' })
  warnings!: string[];
}
