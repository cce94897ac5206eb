import { z } from 'zod';
import type { Context } from '../access/index.js';
import { readPage, type Page, type PageRequest } from '../core/pages.js';
import { keySchema, parseInput, strictObject, textSchema } from '../core/validation.js';
import { isId, type Prisma, type Run, type RunKind, type RunStatus } from '../platform/database.js';
import { solveFields } from './dispatch/request.js';
import { daySchema, timeSchema } from './lifecycle/fields.js';
import { BY_START, idsOf, newestFirst, readablePortfolioIds } from './lifecycle/listing.js';
import { readRuns, UNFINISHED } from './lifecycle/state.js';

const filterSchema = strictObject({
  portfolio: keySchema,
  scenario: keySchema,
  kind: z.custom<RunKind>(),
  status: z.array(z.custom<RunStatus>()),
  day: daySchema,
  fromDay: daySchema,
  toDay: daySchema,
  number: z.int32(),
  method: solveFields.method.unwrap(),
  label: textSchema(200),
  studyId: z.string(),
  inStudy: z.boolean(),
  isBid: z.boolean(),
  replayOfId: z.string(),
  isPlanOfRecord: z.boolean(),
  createdById: textSchema(1000),
  createdFrom: timeSchema,
  createdBefore: timeSchema,
}).partial();

export type RunFilter = z.input<typeof filterSchema>;

const byId = (id: string | undefined) => (id === undefined || isId(id) ? id : { in: [] });

/** Keys become ids first: with a join in their place PostgreSQL cannot tell which index suits. */
async function whereOf(context: Context, filter: RunFilter): Promise<Prisma.RunWhereInput> {
  const { scenario, kind, status, day, number, method, label, inStudy, isPlanOfRecord, createdById } = filter;
  const portfolioId = await readablePortfolioIds(context, filter.portfolio);
  const scenarioId =
    scenario === undefined
      ? undefined
      : idsOf(await context.db.scenario.findMany({ where: { portfolioId, key: scenario }, select: { id: true } }));
  const current = { startsAt: null, replacedBy: { is: null } };
  return {
    ...{ portfolioId: scenarioId ? undefined : portfolioId, scenarioId, kind, number, method, label, createdById },
    status: status && { in: status },
    day: { equals: day, gte: filter.fromDay, lte: filter.toDay },
    createdAt: { gte: filter.createdFrom, lt: filter.createdBefore },
    isBid: filter.isBid,
    studyId: byId(filter.studyId),
    replayOfId: byId(filter.replayOfId),
    AND: inStudy === undefined ? undefined : { studyId: inStudy ? { not: null } : null },
    publications: isPlanOfRecord === undefined ? undefined : isPlanOfRecord ? { some: current } : { none: current },
  };
}

/**
 * Where in the order of starts the runs of these days or times lie. PostgreSQL takes them to be spread evenly, and
 * would otherwise walk back from the newest run to reach an old month.
 */
async function startsWithin({ db }: Context, where: Prisma.RunWhereInput, filter: RunFilter) {
  if (filter.toDay === undefined && filter.createdBefore === undefined) return {};
  const { _min, _max } = await db.run.aggregate({
    where: filter.toDay === undefined ? { createdAt: where.createdAt } : { day: where.day },
    _min: { startSequence: true },
    _max: { startSequence: true },
    // Without a count, the minimum and maximum would be found by that same walk.
    _count: { startSequence: true },
  });
  return { gte: _min.startSequence ?? 0, lte: _max.startSequence ?? 0 };
}

/** Newest first. */
export async function listRuns(context: Context, filter: RunFilter, page: PageRequest): Promise<Page<Run>> {
  const checked = parseInput(filterSchema, filter);
  const where = await whereOf(context, checked);
  const starts = await startsWithin(context, where, checked);
  return readPage<Run>(page, BY_START, async (take, after) => {
    const { startSequence, ...order } = newestFirst(take, after);
    const query = { where: { ...where, startSequence: { ...starts, ...startSequence } }, ...order };
    // Between two statements a run could leave the status for which it was chosen.
    if (checked.status?.some((status) => UNFINISHED.includes(status))) return context.db.run.findMany(query);
    const found = await context.db.run.findMany({ ...query, select: { id: true } });
    return (await readRuns(context, idsOf(found).in)) as Run[];
  });
}
