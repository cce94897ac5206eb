import { Field, Float, ID, InputType, Int, type ClassType } from 'type-graphql';
import { biddingOptionsSchema, DEFAULT_TIME_LIMIT_SECONDS } from '../../dispatch/index.js';
import { DEFAULT_GATE_CLOSURE } from '../../runs/index.js';
import { DateScalar, DateTimeScalar } from '../common/scalars.js';
import { AssetStateInput, UncertaintyField, type UncertaintyInput } from '../dispatch/dispatch-options-input.js';
import { profileForecastInput } from '../portfolios/asset-types.js';
import { RunStartInput } from '../runs/start-input.js';

const USUAL = biddingOptionsSchema.parse({});

/** Adds to an input the fields that say how to bid. */
export function withBidFields<Fields extends object>(base: { prototype: Fields }) {
  @InputType({ description: 'How to bid.' })
  class BidInput extends (base as ClassType) {
    @Field(() => String, {
      nullable: true,
      description: `When bids are due on the day before, as HH:MM in the portfolio's zone; ${DEFAULT_GATE_CLOSURE} if left out.`,
    })
    gateClosure?: string;

    @Field(() => [Float], {
      nullable: true,
      description: 'The rising prices of every curve, in currency per MWh. Chosen from the forecast if left out.',
    })
    pricePoints?: number[];

    @Field(() => Int, {
      nullable: true,
      description: `Without \`pricePoints\`: how many lie among the forecast prices; ${USUAL.pointCount} if left out. Up to five more lie beyond them and at 0.`,
    })
    pointCount?: number;

    @Field(() => Float, {
      nullable: true,
      description: `The exchange's step of prices, in currency per MWh; ${USUAL.priceStep} if left out.`,
    })
    priceStep?: number;

    @Field(() => Float, {
      nullable: true,
      description: `The exchange's step of volumes, in MW; ${USUAL.volumeStepMw} if left out, and 0 for no rounding.`,
    })
    volumeStepMw?: number;

    @Field(() => Boolean, {
      nullable: true,
      description:
        'True lets curves go beyond what the plant will do, to gain from imbalance prices. False if left out.',
    })
    betOnImbalance?: boolean;

    @Field(profileForecastInput, {
      nullable: true,
      description:
        "How to forecast the grid's sell price. If left out, as its profile says, or else by the default model.",
    })
    priceForecast?: object;

    @UncertaintyField('The trajectories of prices, wind, sun and load for which the curves are chosen.')
    uncertainty?: UncertaintyInput;
  }
  return BidInput as ClassType<Fields & BidInput>;
}

@InputType({ description: 'The day to bid for.' })
export class BidStartInput extends withBidFields(RunStartInput) {
  @Field(() => String, { description: 'The key of the portfolio.' })
  portfolio!: string;

  @Field(() => String, { description: "The key of a scenario whose grid's sell price follows the auction's series." })
  scenario!: string;

  @Field(() => Int, { nullable: true, description: "The number of the scenario's version; its head if left out." })
  version?: number;

  @Field(() => DateScalar, { description: "The day of delivery, in the portfolio's zone." })
  day!: string;

  @Field(() => Int, {
    nullable: true,
    description: "The length of the auction's periods, in minutes; the portfolio's default step if left out.",
  })
  stepMinutes?: number;

  @Field(() => DateTimeScalar, {
    nullable: true,
    description: 'Use only what was known by this time. If left out, when the gate closes, or now if that is earlier.',
  })
  asOf?: Date;

  @Field(() => ID, { nullable: true, description: 'The plan of the day before, whose last state it starts from.' })
  parentRunId?: string;

  @Field(() => [AssetStateInput], {
    nullable: true,
    description: "The state expected as the day begins. It overrides the parent's and the scenario's.",
  })
  state?: AssetStateInput[];

  @Field(() => Float, {
    nullable: true,
    description: `The limit on solving, in seconds; ${DEFAULT_TIME_LIMIT_SECONDS} if left out.`,
  })
  timeLimitSeconds?: number;
}

@InputType({ description: "How a bid's auction came out." })
export class ClearingRecordInput {
  @Field(() => ID, { description: 'The bid that went to the exchange.' })
  bidRunId!: string;

  @Field(() => [Float], {
    nullable: true,
    description:
      "One for each period of the bid, in currency per MWh. If left out, those of the series of the grid's sell price.",
  })
  prices?: number[];

  @Field(() => String, {
    nullable: true,
    description: 'Why the clearing that the day has is corrected. Only then needed.',
  })
  reason?: string;
}
