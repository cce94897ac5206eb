import { Field, Float, Int, ObjectType } from 'type-graphql';
import type { Series } from '../../platform/database.js';
import { FIRST_VALUES } from '../../series/index.js';
import { DateTimeScalar } from '../common/scalars.js';
import { SeriesType } from '../series/types.js';

@ObjectType('ImportedColumn', { description: 'One column of an import. Its numbers are in the unit of its series.' })
class ImportedColumnType {
  @Field(() => String, { description: 'Its name in the file.' })
  name!: string;

  @Field(() => String, { nullable: true, description: 'The unit that it is written in; null if none is stated.' })
  fileUnit!: string | null;

  @Field(() => String, { description: 'The key of its series.' })
  seriesKey!: string;

  @Field(() => SeriesType, { nullable: true, description: 'Its series; null in a dry run if that does not exist yet.' })
  series!: Series | null;

  @Field(() => Boolean, { description: 'Whether this import creates the series.' })
  isNewSeries!: boolean;

  @Field(() => String, { description: "The series' unit; empty for none." })
  unit!: string;

  @Field(() => Int, { description: 'Intervals with a value.' })
  count!: number;

  @Field(() => Int, { description: 'Intervals without one.' })
  missing!: number;

  @Field(() => Float, { nullable: true, description: 'The lowest value.' })
  min!: number | null;

  @Field(() => Float, { nullable: true, description: 'The highest value.' })
  max!: number | null;

  @Field(() => Float, { description: 'The sum of the values.' })
  sum!: number;

  @Field(() => [Float], {
    nullable: 'items',
    description: `The values of the first ${FIRST_VALUES} intervals, null where missing.`,
  })
  firstValues!: (number | null)[];

  @Field(() => Int, { description: 'Values for intervals that had none at their known time.' })
  added!: number;

  @Field(() => Int, { description: 'Values that replace another.' })
  revised!: number;

  @Field(() => Int, { description: 'Values that were stored already.' })
  unchanged!: number;

  @Field(() => Int, {
    description: 'Values that a read of the latest does not show, since another became known later.',
  })
  superseded!: number;

  @Field(() => Int, {
    description: 'Further values in the file, which rows with a later known time replace. They are stored too.',
  })
  earlierVersions!: number;
}

@ObjectType('ImportReport', { description: 'How a file was read, and what was or would be stored.' })
export class ImportReportType {
  @Field(() => Boolean, { description: 'Whether this was only a trial.' })
  dryRun!: boolean;

  @Field(() => Boolean, { description: 'Whether any value was, or would be, written.' })
  changed!: boolean;

  @Field(() => String, { description: 'The SHA-256 of the file, which the audit log keeps.' })
  fileSha256!: string;

  @Field(() => Int, { description: 'The length of an interval in minutes.' })
  stepMinutes!: number;

  @Field(() => DateTimeScalar, { description: 'The start of the first interval.' })
  start!: Date;

  @Field(() => DateTimeScalar, { description: 'The start of the last interval.' })
  last!: Date;

  @Field(() => [ImportedColumnType], { description: 'One for each series.' })
  columns!: ImportedColumnType[];

  @Field(() => [String], { description: 'What was assumed or looks wrong, each with the option that settles it.' })
  warnings!: string[];

  @Field(() => [String], { description: 'How the file was understood.' })
  notes!: string[];
}
