import { Field, ID, Int, ObjectType } from 'type-graphql';
import type { FetchOutcome } from '../../platform/database.js';
import { defineConnection } from '../common/pages.js';
import { defineEnum } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';

export const FeedSourceEnum = defineEnum('FeedSource', 'Where a feed reads.', {
  URL: 'A file at an address.',
  FOLDER: 'The files of a folder.',
  ENTSOE: "ENTSO-E's day-ahead prices.",
  OPEN_METEO: "Open-Meteo's weather forecasts.",
});

const FetchOutcomeEnum = defineEnum<FetchOutcome>('FeedFetchOutcome', 'What came of a fetch.', {
  STORED: 'Values were added or revised.',
  UNCHANGED: 'It brought nothing new.',
  NO_DATA: 'The source says that it has no values for these days. That is no failure.',
  FAILED: 'Nothing was stored; see the error.',
});

@ObjectType('Feed', { description: 'A saved import that runs on a schedule. Values are known from their fetch.' })
export class FeedType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => String, { description: 'Names it within its portfolio.' })
  key!: string;

  @Field(() => Boolean, { description: 'False while it is paused.' })
  enabled!: boolean;

  @Field(() => String, { nullable: true, description: 'Why it is failing now, and the cure. Null if it is not.' })
  errorMessage?: string;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When it last read its source without a failure.' })
  lastSuccessAt?: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'The start of what a backfill has still to fetch.' })
  backfillFrom?: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'The end of that span. Null without a backfill.' })
  backfillTo?: Date;
}

@ObjectType('FeedFetch', { description: 'One reply or file that a feed tried to import.' })
class FeedFetchType {
  @Field(() => DateTimeScalar, { description: 'When it ended.' })
  at!: Date;

  @Field(() => String, { description: "The days that were asked for, or the file's name." })
  source!: string;

  @Field(() => Boolean, { description: 'Whether it was part of a backfill.' })
  isBackfill!: boolean;

  @Field(() => FetchOutcomeEnum, { description: 'What came of it.' })
  outcome!: FetchOutcome;

  @Field(() => Int, { description: 'How many values were new.' })
  added!: number;

  @Field(() => Int, { description: 'How many values replaced others.' })
  revised!: number;

  @Field(() => [String], { description: 'What was odd or assumed.' })
  warnings!: string[];

  @Field(() => String, { nullable: true, description: 'Why it failed, and the cure.' })
  errorMessage?: string;
}

export const FeedFetchConnection = defineConnection('FeedFetch', () => FeedFetchType);

@ObjectType('SeriesFreshness', { description: 'How fresh a series should be, and whether it is.' })
export class SeriesFreshnessType {
  @Field(() => String, { description: "The series' key." })
  seriesKey!: string;

  @Field(() => Int, {
    description:
      'The series is stale once its last value ended more than this many minutes ago. Negative for values that must reach ahead: -600 wants the next ten hours.',
  })
  maxLagMinutes!: number;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When a worker found it stale. Null while it is fresh.' })
  staleSince?: Date;
}
