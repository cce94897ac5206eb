import { Field, Float, Int, ObjectType, Root } from 'type-graphql';
import type { ForecastReview } from '../../forecast/index.js';
import { DateTimeScalar } from '../common/scalars.js';

@ObjectType('LevelChange', { description: 'A lasting change in the level of a series, which its forecast follows.' })
class LevelChangeType {
  @Field(() => DateTimeScalar, { description: 'It began then, or earlier.' })
  since(@Root() change: NonNullable<ForecastReview['levelChange']>) {
    return new Date(change.sinceMs);
  }

  @Field(() => Float, {
    description: 'The series over what the model expects of the capacity in service; 1 is no change.',
  })
  factor!: number;

  @Field(() => Float, { nullable: true, description: "The most that the whole plant now gives, in the series' unit." })
  ceiling!: number | null;
}

@ObjectType('ForecastReview', {
  description: 'How a model has fared in the four weeks before a forecast, and how the forecast was adapted to that.',
})
export class ForecastReviewType {
  @Field(() => Int, { description: 'How many of those days came after its training. Only they judge it and its band.' })
  days!: number;

  @Field(() => LevelChangeType, { nullable: true, description: 'Null while the series runs at its usual level.' })
  levelChange!: ForecastReview['levelChange'];

  @Field(() => Float, { description: 'Factor on the trained width of the band; 1 leaves it as it is.' })
  bandFactor!: number;

  @Field(() => Float, {
    nullable: true,
    description: "The linear expert's weight, from 0 to 1; the network has the rest. Null if there is none.",
  })
  linearWeight!: number | null;

  @Field(() => Boolean, { description: 'Whether persistence or the vendor has lately been clearly better.' })
  losesToBaseline(@Root() review: ForecastReview) {
    return review.losesTo.length > 0;
  }
}
