import { Field, InputType, Int } from 'type-graphql';
import { defineEnum } from '../common/payload.js';

const DecimalMark = defineEnum('DecimalMark', 'The mark before the decimals of a number.', {
  POINT: 'As in 1,234.5.',
  COMMA: 'As in 1.234,5.',
});

const DateOrder = defineEnum('DateOrder', 'The order of the parts of a date such as 01/02/03.', {
  DMY: 'Day, month, year.',
  MDY: 'Month, day, year.',
  YMD: 'Year, month, day.',
});

const IntervalStamp = defineEnum('IntervalStamp', 'Which end of its interval a time marks.', {
  START: 'The interval starts then.',
  END: 'The interval ends then.',
});

const DuplicateRule = defineEnum('DuplicateRule', 'What to keep where rows for one interval disagree.', {
  FIRST: 'The value nearest the top of the file.',
  LAST: 'The value nearest the bottom of the file.',
  MEAN: 'The mean of the values.',
});

@InputType({ description: 'How to read a file. Needed only where it is ambiguous; the error then names the option.' })
export class ReadOptionsInput {
  @Field(() => String, {
    nullable: true,
    description: 'The zone of times for which the file states none, such as Europe/Berlin or UTC+01:00.',
  })
  timeZone?: string;

  @Field(() => String, { nullable: true, description: 'The day of a table that has only times of day, as 2024-03-14.' })
  date?: string;

  @Field(() => IntervalStamp, {
    nullable: true,
    description: 'Which end of its interval a time marks: the start, unless the header says otherwise.',
  })
  stamp?: string;

  @Field(() => Int, {
    nullable: true,
    description: 'The length of an interval in minutes. With `duplicates`, rows between steps are gathered.',
  })
  stepMinutes?: number;

  @Field(() => Boolean, { nullable: true, description: 'Leave out rows in the hour that the clocks skip in spring.' })
  dropSkippedHour?: boolean;

  @Field(() => DateOrder, { nullable: true, description: 'The order of day, month and year.' })
  dateOrder?: string;

  @Field(() => DecimalMark, { nullable: true, description: 'The decimal mark.' })
  decimal?: string;

  @Field(() => String, {
    nullable: true,
    description: 'The unit of columns for which the file states none, such as kWh.',
  })
  unit?: string;

  @Field(() => [String], { nullable: true, description: 'Further marks for a missing value, such as "-99".' })
  missing?: string[];

  @Field(() => DuplicateRule, {
    nullable: true,
    description: 'What to keep where rows for one interval disagree. Without it they are refused.',
  })
  duplicates?: string;

  @Field(() => [String], { nullable: true, description: 'The columns that hold the time.' })
  timeColumns?: string[];

  @Field(() => [String], {
    nullable: true,
    description: 'In a long layout, the columns that say which series a row belongs to.',
  })
  keyColumns?: string[];

  @Field(() => [String], { nullable: true, description: 'Read only these columns, and ignore what the others hold.' })
  valueColumns?: string[];

  @Field(() => String, { nullable: true, description: 'The column that says when each row became known.' })
  knownAtColumn?: string;

  @Field(() => Int, { nullable: true, description: 'The row of the column names, from 1; 0 if there is none.' })
  headerRow?: number;

  @Field(() => String, { nullable: true, description: 'The sheet of a workbook.' })
  sheet?: string;

  @Field(() => Int, { nullable: true, description: 'Which of several tables or auctions in the file, from 1.' })
  table?: number;

  @Field(() => String, { nullable: true, description: 'The mark between cells, or "tab" or "space".' })
  separator?: string;

  @Field(() => String, { nullable: true, description: 'The text encoding, such as windows-1250.' })
  encoding?: string;
}
