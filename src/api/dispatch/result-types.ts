import { Field, Float, Int, ObjectType, Root } from 'type-graphql';
import {
  COST_CAUSES,
  inEveryCategory,
  type CostBreakdown,
  type Shortfall,
  type StopReason,
} from '../../dispatch/index.js';
import { defineType } from '../common/declared-types.js';
import { defineEnum } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';

const CostCategoriesType = defineType(
  'CostCategories',
  'Costs by their cause, in currency. Income is negative.',
  Object.fromEntries(
    Object.entries(COST_CAUSES).map(([name, { meaning }]) => [name, [Float, `${meaning}, in currency.`]]),
  ),
);

@ObjectType({ description: 'Money that changes hands, apart from penalties that only steer the plan.' })
abstract class CashAndPenalties {
  @Field(() => Float, { description: 'What is paid less what is earned, in currency.' })
  cash!: number;

  @Field(() => Float, {
    description: 'What only steers the plan, and nobody pays, in currency: penalties less the credit for final energy.',
  })
  penalties!: number;
}

@ObjectType('AssetCost', { description: 'The costs of one asset.' })
class AssetCostType extends CashAndPenalties {
  @Field(() => String, { description: "The asset's key." })
  key!: string;
}

@ObjectType('CostBreakdown', { description: 'The parts of a total cost, which is `cash` plus `penalties`.' })
export class CostBreakdownType extends CashAndPenalties {
  @Field(() => CostCategoriesType, { description: 'The same total by cause.' })
  byCategory(@Root() costs: CostBreakdown) {
    return inEveryCategory(costs.byCategory);
  }

  @Field(() => [AssetCostType], { description: 'The same total by asset.' })
  byAsset!: AssetCostType[];
}

@ObjectType('CurtailmentTotals', {
  description: 'Wind or sun that is not used, and why. Link losses are not part of it.',
})
export class CurtailmentTotalsType {
  @Field(() => Float, { description: 'What could have been made, in MWh.' })
  availableMwh!: number;

  @Field(() => Float, { description: 'What is not used, in MWh.' })
  curtailedMwh!: number;

  @Field(() => Float, { description: 'Curtailed over available energy, as a share; 0 when none is available.' })
  rate!: number;

  @Field(() => Float, { description: 'Curtailed while the link is at a limit or out, in MWh.' })
  linkFullMwh!: number;

  @Field(() => Float, { name: 'siteFullMwh', description: 'Curtailed while the site is at its export limit, in MWh.' })
  siteFull(@Root() { siteFullMwh = 0 }: { siteFullMwh?: number }) {
    return siteFullMwh;
  }

  @Field(() => Float, { description: 'Curtailed although it could be delivered, in MWh.' })
  noUseMwh!: number;
}

@ObjectType('Curtailment', { description: 'Curtailment by kind of plant. The schedule has it for each plant.' })
export class CurtailmentType {
  @Field(() => CurtailmentTotalsType, { description: 'Wind and PV together.' })
  total!: CurtailmentTotalsType;

  @Field(() => CurtailmentTotalsType, { description: 'All wind farms.' })
  wind!: CurtailmentTotalsType;

  @Field(() => CurtailmentTotalsType, { description: 'All PV plants.' })
  pv!: CurtailmentTotalsType;
}

@ObjectType('ConvergencePoint', { description: 'The best cost known after an iteration.' })
export class ConvergencePointType {
  @Field(() => Int, { description: 'A generation of a search, or a round of the exact solver.' })
  iteration!: number;

  @Field(() => Float, { description: 'The best cost so far, in currency.' })
  bestCost!: number;
}

export const StopReasonEnum = defineEnum('StopReason', 'Why a solve ended.', {
  CONVERGED: 'The gap closed, or the search settled.',
  ITERATION_LIMIT: "The method's budget was used.",
  TIME_LIMIT: 'The time limit was reached.',
});

/** A cancelled run stores no result. */
export const STOP_REASONS: Partial<Record<StopReason, string>> = {
  converged: 'CONVERGED',
  iterationLimit: 'ITERATION_LIMIT',
  timeLimit: 'TIME_LIMIT',
};

const ShortfallKindEnum = defineEnum<Uppercase<Shortfall['kind']>>('ShortfallKind', 'What cannot be met.', {
  SUPPLY: 'Power is short.',
  SURPLUS: 'Power has nowhere to go.',
  RESERVE: 'Reserve is short.',
  ASSET: "An asset's own limits clash.",
});

@ObjectType('BindingLimit', { description: 'A limit that stands in the way of a schedule.' })
class BindingLimitType {
  @Field(() => String, { description: "The asset's key." })
  key!: string;

  @Field(() => String, { description: 'The limit, in words.' })
  description!: string;
}

@ObjectType('Shortfall', { description: 'One period in which the limits cannot be met.' })
class ShortfallType {
  @Field(() => ShortfallKindEnum, { name: 'kind', description: 'What cannot be met.' })
  kindName(@Root() shortfall: Shortfall) {
    return shortfall.kind.toUpperCase();
  }

  @Field(() => Int, { description: 'The index of the period, from 0.' })
  period!: number;

  @Field(() => DateTimeScalar, { description: 'When the period starts.' })
  start!: Date;

  @Field(() => Float, { description: 'By how much, in MW.' })
  amountMw!: number;

  @Field(() => String, { nullable: true, description: 'The key of the site or link behind which it arises, if any.' })
  place?: string;

  @Field(() => [BindingLimitType], { description: 'The limits that stand in the way.' })
  limits!: BindingLimitType[];

  @Field(() => String, { description: 'All this in a sentence.' })
  message!: string;
}

@ObjectType('DispatchExplanation', { description: 'Why a case has no schedule.' })
export class DispatchExplanationType {
  @Field(() => Boolean, { description: 'True if no schedule exists; false if this run merely found none.' })
  proven!: boolean;

  @Field(() => String, { description: 'The explanation in words.' })
  message!: string;

  @Field(() => [ShortfallType], { description: 'Where the limits cannot be met.' })
  shortfalls!: ShortfallType[];
}

@ObjectType('ReplayVerdict', { description: 'How a replay compares with the run that it solved again.' })
export class ReplayVerdictType {
  @Field(() => Boolean, { description: 'Whether every number of the result is the same, the time taken aside.' })
  identical!: boolean;

  @Field(() => [String], { description: 'The fields of `resultFile` that differ.' })
  differences!: string[];

  @Field(() => String, { nullable: true, description: 'Why they differ. Null if identical.' })
  reason!: string | null;
}

@ObjectType('DispatchTotals', { description: 'Sums over dispatch runs in one currency.' })
export class DispatchTotalsType {
  @Field(() => Float, { description: 'Cash cost plus penalties, in currency.' })
  totalCost!: number;

  @Field(() => Float, { description: 'No schedules cost less than this, in currency.' })
  lowerBound!: number;

  @Field(() => Float, { description: 'What is paid less what is earned, in currency.' })
  cashCost!: number;

  @Field(() => Float, { description: 'Penalties, which nobody pays, in currency.' })
  penaltyCost!: number;

  @Field(() => Float, { description: 'What the wind farms could make, in MWh.' })
  windAvailableMwh!: number;

  @Field(() => Float, { description: 'What of that is not used, in MWh.' })
  windCurtailedMwh!: number;

  @Field(() => Float, { description: 'Curtailed over available wind energy, as a share.' })
  windCurtailmentRate!: number;

  @Field(() => Float, { description: 'What the PV plants could make, in MWh.' })
  pvAvailableMwh!: number;

  @Field(() => Float, { description: 'What of that is not used, in MWh.' })
  pvCurtailedMwh!: number;

  @Field(() => Float, { description: 'Curtailed over available PV energy, as a share.' })
  pvCurtailmentRate!: number;

  @Field(() => Float, { description: 'Emissions of the gas units, in tonnes.' })
  emissionsTonnes!: number;
}
