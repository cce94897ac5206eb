import type { z } from 'zod';
import type { Context } from '../../access/index.js';
import type { ContentCheck } from '../../audit/index.js';
import { contentHash } from '../../core/hash.js';
import { readPage, type Page, type PageRequest } from '../../core/pages.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import type { Database, ReserveAward } from '../../platform/database.js';
import type { Cutoff, Span } from '../../series/index.js';
import { timeSchema } from '../lifecycle/fields.js';
import { readablePortfolioIds } from '../lifecycle/listing.js';

export const AWARD_RECORDED = 'reserve.awarded';

export interface AwardedBlock extends Span {
  /** Null takes back what was recorded for these blocks, which are then open to an offer again. */
  awardedMw: number | null;
  /** Null where the product's own price holds. */
  price: number | null;
}

export const blocksOfAward = ({ blocks }: ReserveAward) => JSON.parse(blocks) as AwardedBlock[];

export function awardHash(award: ReserveAward): string {
  const { id, portfolioId, product, start, end, blocks, knownAt, sequence, recordedById, recordedByName, recordedAt } =
    award;
  return contentHash({
    id,
    portfolioId,
    product,
    start,
    end,
    blocks,
    knownAt,
    sequence,
    recordedById,
    recordedByName,
    recordedAt,
  });
}

export const awardCheck: ContentCheck = {
  action: AWARD_RECORDED,
  table: 'ReserveAward',
  recompute: async (db, ids) =>
    (await db.reserveAward.findMany({ where: { id: { in: ids } } })).map((award) => ({
      id: award.id,
      contentHash: awardHash(award),
      label: `the award of "${award.product}" (${award.id})`,
    })),
};

export function wasKnown(award: ReserveAward, { asOf, sequence = Infinity }: Cutoff): boolean {
  return award.sequence <= sequence && (!asOf || award.knownAt <= asOf);
}

/** Those of some portfolios that reach into a span, in the order in which they were recorded. */
export function readAwards(db: Database, portfolioIds: string[], { fromMs, toMs }: Span): Promise<ReserveAward[]> {
  return db.reserveAward.findMany({
    where: { portfolioId: { in: portfolioIds }, end: { gt: new Date(fromMs) }, start: { lt: new Date(toMs) } },
    orderBy: { sequence: 'asc' },
  });
}

const filterSchema = strictObject({
  portfolio: keySchema,
  product: keySchema,
  from: timeSchema,
  to: timeSchema,
}).partial();

/** The last recorded first. */
export async function listAwards(
  context: Context,
  filter: z.input<typeof filterSchema>,
  page: PageRequest,
): Promise<Page<ReserveAward>> {
  const { portfolio, product, from, to } = parseInput(filterSchema, filter);
  const portfolioId = await readablePortfolioIds(context, portfolio);
  return readPage<ReserveAward>(page, { by: 'number', positionOf: ({ sequence }) => sequence }, (take, after) =>
    context.db.reserveAward.findMany({
      where: {
        ...{ portfolioId, product, end: from && { gt: from }, start: to && { lt: to } },
        sequence: after === undefined ? undefined : { lt: Number(after) },
      },
      orderBy: { sequence: 'desc' },
      take,
    }),
  );
}
