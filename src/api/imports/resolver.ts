import { Arg, Ctx, Field, Mutation, ObjectType, Resolver } from 'type-graphql';
import { userError } from '../../core/errors.js';
import { importSeries, type ImportReport } from '../../series/import/index.js';
import type { RequestContext } from '../common/context.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import { SeriesImportInput } from './inputs.js';
import { ImportReportType } from './types.js';

@ObjectType({ description: 'The outcome of an import.' })
class SeriesImportPayload extends Payload {
  @Field(() => ImportReportType, { nullable: true, description: 'What was read and stored; null on an error.' })
  report?: ImportReport;
}

function fileBytes(contentBase64?: string, text?: string): Buffer {
  if ((contentBase64 === undefined) === (text === undefined)) {
    throw userError('INVALID_INPUT', 'Give the file as either contentBase64 or text.', 'contentBase64');
  }
  if (contentBase64 === undefined) return Buffer.from(text!);
  // The decoder passes over other characters, and stops at padding, without a word.
  if (/[^\w+/=\s-]|=\s*[\w+/-]/.test(contentBase64)) {
    throw userError('INVALID_INPUT', 'contentBase64 is not base64; send plain text as text.', 'contentBase64');
  }
  return Buffer.from(contentBase64, 'base64');
}

@Resolver()
export class ImportResolver {
  @Mutation(() => SeriesImportPayload, {
    description:
      "Stores a file's columns in series, creating them as needed: all or nothing, and a second time nothing.",
  })
  seriesImport(
    @Ctx() context: RequestContext,
    @Arg('input', () => SeriesImportInput, { description: 'The file, and how to read it.' }) input: SeriesImportInput,
  ) {
    const { contentBase64, text, ...settings } = withoutNulls(input);
    return payload(async () => ({
      report: await importSeries(
        context,
        { ...settings, content: fileBytes(contentBase64, text) },
        { inEngineProcess: true },
      ),
    }));
  }
}
