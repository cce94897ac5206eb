import { Field, Float, ID, InputType, Int } from 'type-graphql';
import { CASE_LIMITS, type BalancingRule } from '../../dispatch/index.js';
import { DEFAULT_TRAJECTORIES } from '../../runs/index.js';
import { defineEnum } from '../common/payload.js';
import { RunStartInput } from '../runs/start-input.js';

export const BalancingRuleEnum = defineEnum<BalancingRule>(
  'BalancingRule',
  'What makes up the difference when wind, sun or load are not as planned.',
  {
    GRID_FIRST:
      'The assets keep to the plan and the grid takes the difference. They move only once it is at its limit.',
    LEAST_COST: 'Running gas units and interruptible loads move too, where that is cheaper than the imbalance price.',
  },
);

@InputType({ description: 'How to plan for forecast errors. Such a run is always solved by the method EXACT.' })
export class UncertaintyInput {
  @Field(() => Int, {
    nullable: true,
    description: `How many to draw from the forecast quantiles: ${DEFAULT_TRAJECTORIES} if left out, at most ${CASE_LIMITS.maxTrajectories}.`,
  })
  trajectories?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'From 0 (least expected cost, the default) to 1 (least tail cost).',
  })
  cvarWeight?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'The tail is the worst 1 − `cvarLevel` of outcomes; 0.9 if left out.',
  })
  cvarLevel?: number;
}

@InputType({ description: 'How long a part of what a shiftable load is owed may still wait.' })
export class DeadlineInput {
  @Field(() => Float, { description: 'Hours from the start of the run.' })
  withinHours!: number;

  @Field(() => Float, { description: 'The MWh that may wait that long.' })
  mwh!: number;
}

@InputType({ description: 'The measured state of one asset at the start of a run. What is left out is not changed.' })
export class AssetStateInput {
  @Field(() => String, {
    description: 'The key of a gas unit, storage unit, HVDC link, interruptible or shiftable load, or `grid`.',
  })
  key!: string;

  @Field(() => Float, { nullable: true, description: 'Storage unit: its state of charge, from 0 to 1.' })
  soc?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'Gas unit: its output in MW. Link: the power sent in MW, negative in reverse.',
  })
  powerMw?: number;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Gas unit: whether it runs. Follows from `powerMw` if left out.',
  })
  on?: boolean;

  @Field(() => Float, {
    nullable: true,
    description: 'Gas unit: hours since it last started or stopped. If left out, a change of `on` counts as just made.',
  })
  hoursInState?: number;

  @Field(() => Float, { nullable: true, description: 'Interruptible load: the MWh interrupted so far that day.' })
  interruptedTodayMwh?: number;

  @Field(() => Float, {
    nullable: true,
    description:
      'Reserve product: the MW offered for the block under way, which hold to its end unless an award is known.',
  })
  offeredMw?: number;

  @Field(() => Float, { nullable: true, description: 'Storage unit: the cycles discharged so far that day.' })
  cyclesToday?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'Shiftable load: the MWh of earlier demand that still wait; negative for what it has taken ahead.',
  })
  owedMwh?: number;

  @Field(() => [DeadlineInput], {
    nullable: true,
    description:
      'Shiftable load: `owedMwh` fills the latest of these first, and any rest is due at once. ' +
      "If left out they are the parent's, and without a parent all may wait for `maxDelayHours`.",
  })
  deadlines?: DeadlineInput[];

  @Field(() => Float, { nullable: true, description: "Grid connection: the month's highest import so far, in MW." })
  peakSoFarMw?: number;
}

/** The fields that several inputs share, without their sharing a base class. */
export const UncertaintyField = (description: string) => Field(() => UncertaintyInput, { nullable: true, description });

export const BalancingField = () =>
  Field(() => BalancingRuleEnum, { nullable: true, description: 'The rule of settlement; GRID_FIRST if left out.' });

export const UnservedEnergyPriceField = () =>
  Field(() => Float, {
    nullable: true,
    description:
      'What settlement charges for unserved demand and for surplus that nothing can take, in currency per MWh. ' +
      'Ten times the dearest price of the day if left out.',
  });

@InputType({ description: 'What every dispatch takes about the state of the plant, uncertainty and settlement.' })
export abstract class PlantStateInput extends RunStartInput {
  @Field(() => [AssetStateInput], {
    nullable: true,
    description: "Measurements at the start. They override the parent's state and the scenario's.",
  })
  state?: AssetStateInput[];

  @Field(() => [Float], {
    nullable: true,
    description:
      'A grid position that is already traded, in MW for each period of this run, import positive. ' +
      "Deviations pay the imbalance prices. It overrides the parent's.",
  })
  positionMw?: number[];

  @UncertaintyField('Plans for trajectories drawn from the forecast quantiles. `{}` takes the defaults.')
  uncertainty?: UncertaintyInput;

  @BalancingField()
  balancing?: BalancingRule;

  @UnservedEnergyPriceField()
  unservedEnergyPrice?: number;
}

@InputType({ description: 'The same, with a run to follow on from.' })
export abstract class OperationOptionsInput extends PlantStateInput {
  @Field(() => ID, {
    nullable: true,
    description:
      'Starts from the state that this run planned for that time, such as the end of the day before. ' +
      "Where the two runs overlap, the parent's grid position is taken as given.",
  })
  parentRunId?: string;
}
