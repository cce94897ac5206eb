import { authorize, permittedPortfolios, type Context } from '../access/index.js';
import { readPage, type Page, type PageRequest } from '../core/pages.js';
import { isId, type AuditEvent, type Database, type Prisma } from '../platform/database.js';
import { findPortfolio } from '../portfolios/index.js';

export interface AuditFilter {
  portfolio?: string;
  action?: string;
  actor?: string;
  subjectType?: string;
  subjectId?: string;
  runId?: string;
  text?: string;
  from?: Date;
  to?: Date;
}

/** The chain spans all portfolios, so the right to audit any one of them is enough to approach it. */
export function authorizeAnyAuditor(context: Context): void {
  if (permittedPortfolios(context, 'audit')?.in.length === 0) authorize(context, 'audit', null);
}

/** The run, and every sealed record that it made or that is about it. */
async function subjectsOfRun(db: Database, runId: string): Promise<string[]> {
  if (!isId(runId)) return [];
  const rows = await db.$queryRaw<{ id: string }[]>`
    SELECT "id" FROM "Publication" WHERE "runId" = ${runId}::uuid
    UNION ALL SELECT "id" FROM "Settlement" WHERE "runId" = ${runId}::uuid
    UNION ALL SELECT "id" FROM "ForecastModel" WHERE "runId" = ${runId}::uuid
    UNION ALL SELECT "id" FROM "Forecast" WHERE "runId" = ${runId}::uuid
    UNION ALL SELECT "id" FROM "RoutineFiring" WHERE "runId" = ${runId}::uuid`;
  return [runId, ...rows.map(({ id }) => id)];
}

/** The events that match the filter and that the caller may audit. */
export async function auditEventsWhere(context: Context, filter: AuditFilter): Promise<Prisma.AuditEventWhereInput> {
  authorizeAnyAuditor(context);
  const { portfolio, action, actor, subjectType, subjectId, runId, text, from, to } = filter;
  return {
    portfolioId:
      portfolio === undefined
        ? permittedPortfolios(context, 'audit')
        : (await findPortfolio(context, portfolio, 'audit')).id,
    action,
    subjectType,
    subjectId,
    AND: runId === undefined ? undefined : { subjectId: { in: await subjectsOfRun(context.db, runId) } },
    OR: actor === undefined ? undefined : [{ actorId: actor }, { actorName: actor }],
    // Prisma passes LIKE's wildcards through.
    summary: text === undefined ? undefined : { contains: text.replace(/[\\%_]/g, '\\$&'), mode: 'insensitive' },
    at: { gte: from, lt: to },
  };
}

export async function listAuditEvents(
  context: Context,
  filter: AuditFilter,
  page: PageRequest,
): Promise<Page<AuditEvent>> {
  const where = await auditEventsWhere(context, filter);
  return readPage<AuditEvent>(page, { by: 'number', positionOf: (event) => event.sequence }, (take, after) =>
    context.db.auditEvent.findMany({
      where: { ...where, sequence: { lt: after === undefined ? undefined : Number(after) } },
      orderBy: { sequence: 'desc' },
      take,
    }),
  );
}
