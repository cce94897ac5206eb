import { Field, Float, ObjectType } from 'type-graphql';
import type { Strategy } from '../../runs/index.js';
import { defineEnum } from '../common/payload.js';
import { DateScalar } from '../common/scalars.js';

const PlanningStrategyEnum = defineEnum<Strategy>('PlanningStrategy', 'A way to plan a day.', {
  PERSISTENCE: 'Once, on persistence forecasts of wind, sun and load.',
  FORECAST: "Once, on the scenario's own forecasts.",
  UNCERTAIN: 'Once, on trajectories drawn from those forecasts.',
  INTRADAY: 'As FORECAST, and again during the day from the state reached, with the position given.',
  FIXED_POSITION:
    'Before the auction, one volume a period on the forecasts of prices and power; then again on that position. Only with `bidding`.',
  BID_CURVES:
    'Before the auction, a curve for each period; then again on the position that cleared. Only with `bidding`.',
  HINDSIGHT: 'Knowing what happened: the bound for all the others.',
});

@ObjectType('DailyFigure', {
  description: 'A figure over the days of a comparison, in the unit of the field that holds it.',
})
class DailyFigureType {
  @Field(() => [Float], { description: 'One for each day.' })
  byDay!: number[];

  @Field(() => Float, { description: 'The sum over the days.' })
  total!: number;

  @Field(() => Float, { description: 'The mean of a day.' })
  mean!: number;

  @Field(() => Float, { nullable: true, description: 'Between days. Null for a single day.' })
  standardDeviation!: number | null;

  @Field(() => Float, { nullable: true, description: 'Of the mean, were the days independent. Null for a single day.' })
  standardError!: number | null;

  @Field(() => Float, { description: 'The lowest day.' })
  min!: number;

  @Field(() => Float, { description: 'The middle day.' })
  median!: number;

  @Field(() => Float, { description: 'The highest day.' })
  max!: number;
}

@ObjectType('StrategyOutcome', { description: 'How one strategy settled.' })
class StrategyOutcomeType {
  @Field(() => PlanningStrategyEnum, { description: 'Which one.' })
  strategy!: Strategy;

  @Field(() => DailyFigureType, { description: 'In currency.' })
  realisedCost!: object;

  @Field(() => DailyFigureType, { description: 'Wind and sun not used, in MWh.' })
  curtailedMwh!: object;

  @Field(() => DailyFigureType, {
    nullable: true,
    description: 'Deviations from the position, in MWh. Null for HINDSIGHT.',
  })
  imbalanceMwh!: object | null;

  @Field(() => DailyFigureType, { nullable: true, description: 'Demand not met, in MWh. Null for HINDSIGHT.' })
  unservedMwh!: object | null;

  @Field(() => DailyFigureType, {
    nullable: true,
    description: 'The part of the cost that is for missing a final SOC, in currency. Null for HINDSIGHT.',
  })
  storageShortfallCost!: object | null;

  @Field(() => DailyFigureType, { description: 'The realised cost of FORECAST less this one, in currency.' })
  savingOverForecast!: object;

  @Field(() => DailyFigureType, {
    nullable: true,
    description: 'The realised cost of FIXED_POSITION less this one, in currency. Null in a study without `bidding`.',
  })
  savingOverFixedPosition!: object | null;

  @Field(() => Float, {
    nullable: true,
    description:
      'Of the distance from PERSISTENCE to HINDSIGHT: 1 is all of it, below 0 is worse. Null where there is no distance, or no PERSISTENCE.',
  })
  shareClosedFromPersistence!: number | null;

  @Field(() => Float, { nullable: true, description: 'The same for the distance from FORECAST to HINDSIGHT.' })
  shareClosedFromForecast!: number | null;
}

@ObjectType('StrategyComparison', { description: 'Planning strategies, settled on the same days by the same rule.' })
export class StrategyComparisonType {
  @Field(() => [DateScalar], { description: 'The days on which every strategy is settled. No other day is counted.' })
  days!: string[];

  @Field(() => [StrategyOutcomeType], { description: 'One for each strategy.' })
  outcomes!: object[];

  @Field(() => DailyFigureType, {
    nullable: true,
    description:
      'The cost for one who knew all but the imbalance prices, in currency. Null unless one of those was better than a day-ahead price, which HINDSIGHT bets on.',
  })
  hindsightCostWithoutBets!: object | null;
}
