import { Field, InputType, Int } from 'type-graphql';
import type { BalancingRule } from '../../dispatch/index.js';
import { DEFAULT_MAX_AGE_MINUTES } from '../../routines/index.js';
import { DateScalar } from '../common/scalars.js';
import {
  BalancingField,
  UncertaintyField,
  UnservedEnergyPriceField,
  type UncertaintyInput,
} from '../dispatch/dispatch-options-input.js';
import { withBidFields } from '../markets/inputs.js';
import { withSolveFields } from '../runs/dispatch-inputs.js';
import { StateSeriesType } from './types.js';

@InputType({ description: 'How to plan again during the day.' })
class RoutineIntradayInput {
  @Field(() => Int, {
    description: "Minutes between plans, counted from local midnight; a multiple of the plan's step.",
  })
  everyMinutes!: number;

  @Field(() => [StateSeriesType], {
    nullable: true,
    description: 'What is measured. Other assets start from the state that was planned.',
  })
  state?: StateSeriesType[];

  @Field(() => Int, {
    nullable: true,
    description: `How many minutes before a plan's start the period of a measurement may have ended; ${DEFAULT_MAX_AGE_MINUTES} if left out.`,
  })
  maxAgeMinutes?: number;

  @Field(() => Boolean, {
    nullable: true,
    description: "Whether these plans are put in force; as the routine's `publish` if left out.",
  })
  publish?: boolean;
}

@InputType({ description: 'When to bid.' })
abstract class BidTimeInput {
  @Field(() => String, { description: "When to bid for the next day, as HH:MM in the portfolio's zone." })
  localTime!: string;
}

@InputType({ description: 'When and how to bid every day.' })
class RoutineBiddingInput extends withBidFields(BidTimeInput) {}

@InputType({ description: 'The scenario whose routine is to stop.' })
export class RoutineStopInput {
  @Field(() => String, { description: 'The key of the portfolio.' })
  portfolio!: string;

  @Field(() => String, { description: 'The key of the scenario.' })
  scenario!: string;
}

@InputType({ description: 'When and how to dispatch a scenario every day.' })
export class RoutineSetInput extends withSolveFields(RoutineStopInput) {
  @Field(() => String, { description: "When to dispatch the next day, as HH:MM in the portfolio's zone." })
  localTime!: string;

  @Field(() => String, {
    nullable: true,
    description:
      'Until when it waits for late data and tries again, as HH:MM; one before `localTime` lies after midnight. ' +
      'If left out, each day gets one try, at once.',
  })
  deadline?: string;

  @Field(() => Boolean, {
    nullable: true,
    description: "Whether each day's plan is published, unless a person has published one. False if left out.",
  })
  publish?: boolean;

  @Field(() => RoutineIntradayInput, { nullable: true, description: 'Plans the rest of the day again, at intervals.' })
  intraday?: RoutineIntradayInput;

  @Field(() => RoutineBiddingInput, {
    nullable: true,
    description:
      'Bids before the gate closes, records the clearing once the prices are in their series, and plans on that. It needs `deadline`.',
  })
  bidding?: RoutineBiddingInput;

  @UncertaintyField('Plans each day for trajectories drawn from the forecast quantiles.')
  uncertainty?: UncertaintyInput;

  @BalancingField()
  balancing?: BalancingRule;

  @UnservedEnergyPriceField()
  unservedEnergyPrice?: number;

  @Field(() => Int, { nullable: true, description: 'The seed of each run.' })
  seed?: number;

  @Field(() => String, { nullable: true, description: 'The label of each run.' })
  label?: string;
}

@InputType({ description: 'A day for a routine to plan now.' })
export class RoutineRunInput extends RoutineStopInput {
  @Field(() => DateScalar, { nullable: true, description: 'Today or tomorrow; tomorrow if left out.' })
  day?: string;
}
