import { z } from 'zod';
import type { Context } from '../../access/context.js';
import { userError } from '../../core/errors.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import { SETTLEMENT_TOTALS, type SettlementTotals } from '../../dispatch/index.js';
import { rawSql, sql, type Database, type Prisma } from '../../platform/database.js';
import { findPortfolio } from '../../portfolios/index.js';
import { addUp, type DispatchTotals, type Sums } from '../dispatch/totals.js';
import { daySchema } from '../lifecycle/fields.js';
import { readablePortfolioIds } from '../lifecycle/listing.js';

const totalsSchema = strictObject({
  fromDay: daySchema,
  toDay: daySchema,
  per: z.enum(['DAY', 'MONTH']),
  portfolios: z.array(keySchema).max(1000).optional(),
});

export type PlanTotalsQuery = z.input<typeof totalsSchema>;

interface Group {
  period: string;
  currency: string;
  planCount: number;
  portfolioCount: number;
}

interface Settled {
  count: number;
  totals: SettlementTotals | null;
}

export interface PlanTotals extends Group {
  totals: DispatchTotals;
  /** Settlements are JSON and slower to add up, so they are read only when asked for, and once for all rows. */
  readSettled(): Promise<Settled>;
}

const settledColumns = (form: (name: string) => string) => rawSql(SETTLEMENT_TOTALS.map(form).join(', '));

async function addUpSettled(db: Database, plans: Prisma.Sql): Promise<Map<string, Settled>> {
  const rows = await db.$queryRaw<(Pick<Group, 'period' | 'currency'> & SettlementTotals & { count: number })[]>`
    SELECT "period", "currency", count(*)::int AS "count", ${settledColumns((name) => `sum("${name}") AS "${name}"`)}
    FROM (${plans}) plan,
    LATERAL (SELECT "summary" FROM "Settlement" WHERE "runId" = plan."runId" ORDER BY "number" DESC LIMIT 1) latest,
    json_to_record(latest."summary"::json) AS figures(${settledColumns((name) => `"${name}" float8`)})
    GROUP BY 1, 2`;
  return new Map(rows.map(({ period, currency, count, ...totals }) => [`${period} ${currency}`, { count, totals }]));
}

/** Adds up the plans of record of the portfolios that the caller may read, each currency apart. */
export async function readPlanTotals(context: Context, query: PlanTotalsQuery): Promise<PlanTotals[]> {
  const { fromDay, toDay, per, portfolios } = parseInput(totalsSchema, query);
  if (toDay < fromDay) throw userError('INVALID_INPUT', 'toDay: must not be before fromDay.', 'toDay');
  // A mistyped key must not pass for a portfolio without plans.
  for (const key of portfolios ?? []) await findPortfolio(context, key, 'read');
  const ids = (await readablePortfolioIds(context, portfolios))?.in ?? null;
  const plans = sql`
    SELECT left(plan."day", ${per === 'DAY' ? 'YYYY-MM-DD'.length : 'YYYY-MM'.length}::int) AS "period", "currency",
      plan."portfolioId", plan."runId"
    FROM "Publication" plan JOIN "Portfolio" ON "Portfolio"."id" = plan."portfolioId"
    WHERE plan."day" BETWEEN ${fromDay} AND ${toDay} AND plan."startsAt" IS NULL
      AND (${ids}::uuid[] IS NULL OR plan."portfolioId" = ANY(${ids}::uuid[]))
      AND NOT EXISTS (SELECT FROM "Publication" later WHERE later."replacesId" = plan."id")`;
  const rows = await context.db.$queryRaw<(Group & Sums)[]>`
    SELECT "period", "currency",
      count(*)::int AS "planCount", count(DISTINCT plan."portfolioId")::int AS "portfolioCount",
      sum("totalCost") AS "totalCost", sum("lowerBound") AS "lowerBound",
      sum("cashCost") AS "cashCost", sum("penaltyCost") AS "penaltyCost",
      sum("windAvailableMwh") AS "windAvailableMwh", sum("windCurtailedMwh") AS "windCurtailedMwh",
      sum("pvAvailableMwh") AS "pvAvailableMwh", sum("pvCurtailedMwh") AS "pvCurtailedMwh",
      sum("emissionsTonnes") AS "emissionsTonnes"
    FROM (${plans}) plan JOIN "DispatchSummary" USING ("runId")
    GROUP BY 1, 2 ORDER BY 1, 2`;
  let settled: Promise<Map<string, Settled>> | undefined;
  return rows.map(({ period, currency, planCount, portfolioCount, ...sums }) => ({
    ...{ period, currency, planCount, portfolioCount },
    totals: addUp([sums]),
    readSettled: async () =>
      (await (settled ??= addUpSettled(context.db, plans))).get(`${period} ${currency}`) ?? { count: 0, totals: null },
  }));
}
