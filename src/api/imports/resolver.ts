import { Arg, Ctx, Field, Mutation, ObjectType, Resolver } from 'type-graphql';
import { importSeries, type ImportReport } from '../../series/index.js';
import type { RequestContext } from '../common/context.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import { fileBytes } from './file-bytes.js';
import { SeriesImportInput } from './inputs.js';
import { ImportReportType } from './types.js';

@ObjectType({ description: 'The outcome of an import.' })
class SeriesImportPayload extends Payload {
  @Field(() => ImportReportType, { nullable: true, description: 'What was read and stored; null on an error.' })
  report?: ImportReport;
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
        { ...settings, content: await fileBytes(contentBase64, text) },
        { inEngineProcess: true },
      ),
    }));
  }
}
