import { Field, Float, InputType, Int } from 'type-graphql';
import { DateTimeScalar } from '../common/scalars.js';
import { ReadOptionsInput } from './options-input.js';

@InputType({ description: 'When values became known: give `afterMinutes`, `at`, or `daysBefore` with `time`.' })
export class KnownRuleInput {
  @Field(() => Int, {
    nullable: true,
    description: 'This many minutes after its interval ended. 0 suits measurements.',
  })
  afterMinutes?: number;

  @Field(() => Int, {
    nullable: true,
    description: 'This many days before the day of its interval, at `time`. 1 suits day-ahead forecasts.',
  })
  daysBefore?: number;

  @Field(() => String, { nullable: true, description: 'The time of day for `daysBefore`, such as 10:00.' })
  time?: string;

  @Field(() => String, { nullable: true, description: "The zone of that day and time. The portfolio's if left out." })
  timeZone?: string;

  @Field(() => DateTimeScalar, { nullable: true, description: 'All at this one time.' })
  at?: Date;
}

@InputType({ description: 'A column to import, and its series.' })
class ImportColumnInput {
  @Field(() => String, { description: 'Its name in the file; the unit in brackets can be left out.' })
  column!: string;

  @Field(() => String, {
    nullable: true,
    description:
      "The key of its series, which is created if needed. Default: the column's name, less a unit in brackets.",
  })
  series?: string;

  @Field(() => String, {
    nullable: true,
    description: 'The unit that the column is written in, in place of what the file states.',
  })
  unit?: string;

  @Field(() => KnownRuleInput, {
    nullable: true,
    description: "When its values became known, in place of the import's rule.",
  })
  known?: KnownRuleInput;

  @Field(() => String, { nullable: true, description: "The series' name for people." })
  name?: string;

  @Field(() => Float, { nullable: true, description: "The series' rated maximum, in the series' unit." })
  capacity?: number;

  @Field(() => Float, { nullable: true, description: "Of the series' site, in degrees north." })
  latitude?: number;

  @Field(() => Float, { nullable: true, description: "Of the series' site, in degrees east." })
  longitude?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'Of PV panels, in degrees from the horizontal. Goes with a position.',
  })
  tiltDegrees?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'Where PV panels face, in degrees clockwise from north: 180 is south.',
  })
  azimuthDegrees?: number;
}

@InputType({ description: 'A CSV, TSV or xlsx file to store in series. Give `contentBase64` or `text`.' })
export class SeriesImportInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, { description: 'Kept as the source of the values.' })
  fileName!: string;

  @Field(() => String, { nullable: true, description: "The file's bytes in base64." })
  contentBase64?: string;

  @Field(() => String, { nullable: true, description: "The file's text, in place of `contentBase64`." })
  text?: string;

  @Field(() => ReadOptionsInput, { nullable: true, description: 'How to read the file.' })
  options?: ReadOptionsInput;

  @Field(() => [ImportColumnInput], {
    nullable: true,
    description: 'The columns to import. All that hold numbers if left out.',
  })
  columns?: ImportColumnInput[];

  @Field(() => KnownRuleInput, {
    nullable: true,
    description: 'When the values became known. Now if left out, which hides them from backtests.',
  })
  known?: KnownRuleInput;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Count values above the capacity of their series, or of the plant that it drives, as missing.',
  })
  dropAboveCapacity?: boolean;

  @Field(() => Boolean, { nullable: true, description: 'Report what would be stored, and store nothing.' })
  dryRun?: boolean;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Import a file that was imported before, undoing the corrections made since.',
  })
  again?: boolean;
}
