import { Field, Float, ID, Int, ObjectType, Root } from 'type-graphql';
import type { SeriesWrite } from '../../platform/database.js';
import { MAX_GAPS_LISTED } from '../../series/index.js';
import { ActorType } from '../common/actor.js';
import { defineConnection } from '../common/pages.js';
import { DateTimeScalar } from '../common/scalars.js';

@ObjectType('Series', {
  description: 'Values for periods of time, each with the time it became known. Writes only append.',
})
export class SeriesType {
  @Field(() => ID, { description: 'Identifies the series.' })
  id!: string;

  @Field(() => String, { description: 'The name by which assets and programs refer to it.' })
  key!: string;

  @Field(() => String, { description: 'A name for people.' })
  name!: string;

  @Field(() => String, { description: 'The unit of its values, such as MW or EUR/MWh.' })
  unit!: string;

  @Field(() => Int, {
    description: 'Its first step in minutes, which appends and reads have unless they state another.',
  })
  stepMinutes!: number;

  @Field(() => Float, { nullable: true, description: "Rated maximum, in the series' unit. Forecasts stay below it." })
  capacity!: number | null;

  @Field(() => Float, { nullable: true, description: 'Of the site, in degrees north.' })
  latitude!: number | null;

  @Field(() => Float, { nullable: true, description: 'Of the site, in degrees east.' })
  longitude!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: 'Of PV panels, in degrees from the horizontal. Goes with a position.',
  })
  tiltDegrees!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: 'Where PV panels face, in degrees clockwise from north: 180 is south.',
  })
  azimuthDegrees!: number | null;

  @Field(() => DateTimeScalar, { description: 'When it was created.' })
  createdAt!: Date;
}

export const SeriesConnection = defineConnection('Series', () => SeriesType);

@ObjectType('SeriesWrite', {
  description: "One append or retraction, or one series' share of a write to many. It never changes.",
})
export class SeriesWriteType {
  @Field(() => ID, { description: 'Identifies the write.' })
  id!: string;

  @Field(() => Int, { description: 'The sequence of its audit event.' })
  sequence!: number;

  @Field(() => DateTimeScalar, { description: 'When the server stored it.' })
  recordedAt!: Date;

  @Field(() => String, { nullable: true, description: "Where the values came from, such as a file's name." })
  source!: string | null;

  @Field(() => DateTimeScalar, { description: 'The start of the first period that it stored.' })
  start!: Date;

  @Field(() => DateTimeScalar, { description: 'The end of the last period that it stored.' })
  end!: Date;

  @Field(() => Int, { description: 'How many values or retractions it stored.' })
  valueCount!: number;

  @Field(() => ActorType, { description: 'Who wrote it.' })
  author(@Root() write: SeriesWrite): ActorType {
    return { id: write.authorId, name: write.authorName };
  }
}

export const SeriesWriteConnection = defineConnection('SeriesWrite', () => SeriesWriteType);

@ObjectType('SeriesRevision', { description: 'What one write said about one period.' })
export class SeriesRevisionType {
  @Field(() => Float, { nullable: true, description: "In the series' unit. Null for a retraction." })
  value!: number | null;

  @Field(() => Int, { description: 'The length of the period that it was written for, in minutes.' })
  stepMinutes!: number;

  @Field(() => DateTimeScalar, { description: 'When it became known, as declared or else as recorded.' })
  knownAt!: Date;

  @Field(() => DateTimeScalar, { description: 'When the server stored it.' })
  recordedAt!: Date;

  @Field(() => SeriesWriteType, { description: 'The write that stored it.' })
  write!: SeriesWrite;
}

@ObjectType('SeriesGap', { description: 'Consecutive periods without a value.' })
class SeriesGapType {
  @Field(() => DateTimeScalar, { description: 'The start of the first.' })
  start!: Date;

  @Field(() => DateTimeScalar, { description: 'The end of the last.' })
  end!: Date;

  @Field(() => Int, { description: 'How many they are.' })
  periodCount!: number;
}

@ObjectType('SeriesCoverage', { description: 'Which periods of a span have values.' })
export class SeriesCoverageType {
  @Field(() => DateTimeScalar, { nullable: true, description: 'The start of the first period with a value, if any.' })
  start!: Date | null;

  @Field(() => DateTimeScalar, { nullable: true, description: 'The end of the last period with a value, if any.' })
  end!: Date | null;

  @Field(() => Int, { description: 'Periods with a value.' })
  valueCount!: number;

  @Field(() => Int, { description: 'Periods without one.' })
  missingCount!: number;

  @Field(() => Int, { description: 'How many gaps the missing periods form.' })
  gapCount!: number;

  @Field(() => [SeriesGapType], { description: `The first ${MAX_GAPS_LISTED} gaps.` })
  gaps!: SeriesGapType[];
}
