import { Router, type Request } from 'express';
import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { parseInput } from '../../core/validation.js';
import {
  downloadAudit,
  downloadBids,
  downloadComparison,
  downloadSchedule,
  downloadSeries,
  downloadStudy,
  textField,
} from '../../reports/index.js';
import { FILE_FORMATS, type FileFormat } from '../../tables/index.js';

const DOWNLOADS = {
  schedule: downloadSchedule,
  bids: downloadBids,
  comparison: downloadComparison,
  study: downloadStudy,
  series: downloadSeries,
  audit: downloadAudit,
};

const querySchema = z.looseObject({ sheet: textField.optional() });

/** `GET /schedule.csv?runId=…` and the like, with the arguments of the GraphQL fields. */
export function downloadRoutes(authenticate: (request: Request) => Promise<Context>): Router {
  const router = Router();
  for (const [name, download] of Object.entries(DOWNLOADS)) {
    for (const format of Object.keys(FILE_FORMATS) as FileFormat[]) {
      router.get(`/${name}.${format}`, async (request, response) => {
        const context = await authenticate(request);
        const { sheet, ...input } = parseInput(querySchema, request.query);
        const { fileName, mediaType, content } = await download(context, input, format, sheet);
        response.attachment(fileName).type(mediaType).send(content);
      });
    }
  }
  return router;
}
