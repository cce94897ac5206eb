import { Args, Ctx, Query, Resolver } from 'type-graphql';
import {
  downloadAudit,
  downloadBids,
  downloadComparison,
  downloadSchedule,
  downloadSeries,
  downloadStudy,
  type Downloader,
} from '../../reports/index.js';
import type { RequestContext } from '../common/context.js';
import { withoutNulls } from '../common/payload.js';
import {
  AuditDownloadArgs,
  BidsDownloadArgs,
  ComparisonDownloadArgs,
  DownloadType,
  ScheduleDownloadArgs,
  SeriesDownloadArgs,
  StudyDownloadArgs,
  type FormatArgs,
} from './types.js';

function serve(download: Downloader, context: RequestContext, args: FormatArgs & { sheet?: string }) {
  const { format, sheet, ...input } = withoutNulls(args);
  return download(context, input, format === 'XLSX' ? 'xlsx' : 'csv', sheet);
}

@Resolver()
export class DownloadResolver {
  @Query(() => DownloadType, { description: "A run's plan as a file, with the sheets Schedule, Summary and Costs." })
  scheduleDownload(@Ctx() context: RequestContext, @Args(() => ScheduleDownloadArgs) args: ScheduleDownloadArgs) {
    return serve(downloadSchedule, context, args);
  }

  @Query(() => DownloadType, {
    description: "A bid's curves as a file. The sheet Bids has a row for each period and a column for each price.",
  })
  bidsDownload(@Ctx() context: RequestContext, @Args(() => BidsDownloadArgs) args: BidsDownloadArgs) {
    return serve(downloadBids, context, args);
  }

  @Query(() => DownloadType, {
    description: 'A comparison of runs as a file, with the sheets Runs, Energy and Inputs.',
  })
  comparisonDownload(@Ctx() context: RequestContext, @Args(() => ComparisonDownloadArgs) args: ComparisonDownloadArgs) {
    return serve(downloadComparison, context, args);
  }

  @Query(() => DownloadType, { description: "A study's results as a file, with the sheets Variants and Days." })
  studyDownload(@Ctx() context: RequestContext, @Args(() => StudyDownloadArgs) args: StudyDownloadArgs) {
    return serve(downloadStudy, context, args);
  }

  @Query(() => DownloadType, { description: 'Series as a file, which `seriesImport` reads back unchanged.' })
  seriesDownload(@Ctx() context: RequestContext, @Args(() => SeriesDownloadArgs) args: SeriesDownloadArgs) {
    return serve(downloadSeries, context, args);
  }

  @Query(() => DownloadType, { description: 'The audit log as a file, oldest event first, with its hashes.' })
  auditDownload(@Ctx() context: RequestContext, @Args(() => AuditDownloadArgs) { format, filter }: AuditDownloadArgs) {
    return serve(downloadAudit, context, { ...filter, format });
  }
}
