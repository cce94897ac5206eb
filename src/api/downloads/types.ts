import { ArgsType, Field, ID, ObjectType, Root, Int } from 'type-graphql';
import type { Download } from '../../reports/index.js';
import { AuditEventFilter } from '../audit/types.js';
import { defineEnum } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';

const FileFormatEnum = defineEnum('FileFormat', 'The format of a download.', {
  CSV: 'Comma-separated UTF-8 text with a decimal point. It holds one sheet.',
  XLSX: 'An Excel workbook.',
});

@ObjectType('Download', {
  description: 'A file to save. Its headings name units, and its times carry their UTC offset.',
})
export class DownloadType {
  @Field(() => String, { description: 'A name for the file, with its extension.' })
  fileName!: string;

  @Field(() => String, { description: 'Its media type.' })
  mediaType!: string;

  @Field(() => String, { description: 'Its bytes in base64.' })
  contentBase64(@Root() { content }: Download): string {
    return content.toString('base64');
  }
}

@ArgsType()
export abstract class FormatArgs {
  @Field(() => FileFormatEnum, { defaultValue: 'CSV', description: 'The format of the file.' })
  format!: 'CSV' | 'XLSX';
}

@ArgsType()
abstract class SheetArgs extends FormatArgs {
  @Field(() => String, { nullable: true, description: 'Only this sheet. Otherwise CSV has the first, and xlsx all.' })
  sheet?: string;
}

@ArgsType()
export class ScheduleDownloadArgs extends SheetArgs {
  @Field(() => ID, { description: 'A dispatch run that has succeeded.' })
  runId!: string;
}

@ArgsType()
export class BidsDownloadArgs extends SheetArgs {
  @Field(() => ID, { description: 'A bid that has succeeded.' })
  runId!: string;
}

@ArgsType()
export class ComparisonDownloadArgs extends SheetArgs {
  @Field(() => [ID], { description: 'Dispatch runs; each is held against the first.' })
  runIds!: string[];
}

@ArgsType()
export class StudyDownloadArgs extends SheetArgs {
  @Field(() => ID, { description: 'The study.' })
  studyId!: string;
}

@ArgsType()
export class SeriesDownloadArgs extends FormatArgs {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => [String], { description: 'The keys of series that have the same periods.' })
  series!: string[];

  @Field(() => DateTimeScalar, { nullable: true, description: 'Periods that start at or after this time.' })
  from?: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'Periods that start before this time.' })
  to?: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'As known at this time. The latest values if left out.' })
  asOf?: Date;

  @Field(() => Int, {
    nullable: true,
    description: "The length of a row in minutes: the series' first step, or one that divides it.",
  })
  stepMinutes?: number;
}

@ArgsType()
export class AuditDownloadArgs extends FormatArgs {
  @Field(() => AuditEventFilter, { nullable: true, description: 'Which events.' })
  filter?: AuditEventFilter | null;
}
