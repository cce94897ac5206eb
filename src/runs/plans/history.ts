import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { readPage, type Page, type PageRequest } from '../../core/pages.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import type { Publication } from '../../platform/database.js';
import { daySchema } from '../lifecycle/fields.js';
import { readablePortfolioIds } from '../lifecycle/listing.js';

const filterSchema = strictObject({ portfolio: keySchema, day: daySchema, includeIntraday: z.boolean() }).partial();

/** Every choice of a plan of record, and if asked of a plan for the rest of a day, newest first. */
export async function listPublications(
  context: Context,
  filter: { portfolio?: string; day?: string; includeIntraday?: boolean },
  page: PageRequest,
): Promise<Page<Publication>> {
  const { portfolio, day, includeIntraday } = parseInput(filterSchema, filter);
  const portfolioId = await readablePortfolioIds(context, portfolio);
  return readPage<Publication>(page, { by: 'number', positionOf: ({ sequence }) => sequence }, (take, after) =>
    context.db.publication.findMany({
      where: {
        portfolioId,
        day,
        startsAt: includeIntraday ? undefined : null,
        sequence: after === undefined ? undefined : { lt: Number(after) },
      },
      orderBy: { sequence: 'desc' },
      take,
    }),
  );
}
