import { Ctx, Field, Float, ID, Int, ObjectType, Root } from 'type-graphql';
import type { Clearing } from '../../platform/database.js';
import { outcomeOf } from '../../runs/index.js';
import { ActorType } from '../common/actor.js';
import type { RequestContext } from '../common/context.js';
import { DateScalar, DateTimeScalar } from '../common/scalars.js';
import { DispatchRunType } from '../dispatch/dispatch-run-type.js';
import { loadRun } from '../runs/loaders.js';
import { loadClearings } from './loaders.js';

@ObjectType('BidCurve', { description: 'What is bid for one period.' })
class BidCurveType {
  @Field(() => Int, { description: 'Counts the periods from 0.' })
  index!: number;

  @Field(() => DateTimeScalar, { description: 'When the period starts.' })
  start!: Date;

  @Field(() => DateTimeScalar, { description: 'When it ends.' })
  end!: Date;

  @Field(() => [Float], {
    description:
      'Bought at each price point, in MW; selling is negative. Straight between the points, and level beyond them.',
  })
  volumesMw!: number[];

  @Field(() => Float, { description: 'The price that was expected, in currency per MWh.' })
  forecastPrice!: number;

  @Field(() => Float, { description: 'The lowest price of its trajectories, in currency per MWh.' })
  lowestPrice!: number;

  @Field(() => Float, { description: 'The highest price of its trajectories, in currency per MWh.' })
  highestPrice!: number;
}

@ObjectType('Bids', { description: "The curves for a day's auction. Windlass sends none to an exchange." })
export class BidsType {
  @Field(() => DateTimeScalar, { description: 'When they are due. Nothing that became known later was used.' })
  gateClosesAt!: Date;

  @Field(() => [Float], { description: 'The rising prices that all curves share, in currency per MWh.' })
  pricePoints!: number[];

  @Field(() => Float, { description: 'Every price point is a multiple of this, in currency per MWh.' })
  priceStep!: number;

  @Field(() => Float, { description: 'Every volume is a multiple of this, in MW; 0 if they are not rounded.' })
  volumeStepMw!: number;

  @Field(() => [BidCurveType], { description: 'One for each period.' })
  curves!: BidCurveType[];
}

@ObjectType('Clearing', {
  description:
    "The prices of a day's auction, and the position that a bid has at them. It never changes; a correction is another.",
})
export class ClearingType {
  @Field(() => ID, { description: 'Its id, which `dispatchStart` takes as `clearingId`.' })
  id!: string;

  @Field(() => DateScalar, { description: 'The day of delivery.' })
  day!: string;

  @Field(() => Int, { description: 'Counts the clearings of this portfolio and day from 1.' })
  number!: number;

  @Field(() => DispatchRunType, { description: 'The bid that cleared.' })
  bidRun(@Root() { bidRunId }: Clearing, @Ctx() context: RequestContext) {
    return loadRun(context, bidRunId);
  }

  @Field(() => [Float], { description: 'One for each period of the bid, in currency per MWh.' })
  prices(@Root() clearing: Clearing) {
    return outcomeOf(clearing).prices;
  }

  @Field(() => [Float], { description: 'Each curve at its price: what was bought, in MW; selling is negative.' })
  positionMw(@Root() clearing: Clearing) {
    return outcomeOf(clearing).positionMw;
  }

  @Field(() => String, { nullable: true, description: 'The series that gave the prices. Null if they were given.' })
  seriesKey!: string | null;

  @Field(() => String, { nullable: true, description: 'Why it corrects the one before.' })
  reason!: string | null;

  @Field(() => [String], { description: 'What was odd when it was recorded.' })
  warnings!: string[];

  @Field(() => DateTimeScalar, { description: 'When it was recorded.' })
  recordedAt!: Date;

  @Field(() => ActorType, { description: 'Who recorded it.' })
  recordedBy(@Root() clearing: Clearing): ActorType {
    return { id: clearing.recordedById, name: clearing.recordedByName };
  }

  @Field(() => Boolean, { description: 'False once it has been corrected.' })
  async isCurrent(@Root() { id, portfolioId, day }: Clearing, @Ctx() context: RequestContext) {
    return (await loadClearings(context, { portfolioId, day }))[0]?.id === id;
  }
}
