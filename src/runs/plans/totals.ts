import { z } from 'zod';
import type { Context } from '../../access/index.js';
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
  /** Keeps apart plans that share a period and a currency. */
  part: string;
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
  const rows = await db.$queryRaw<(SettlementTotals & { group: string; count: number })[]>`
    SELECT concat_ws(' ', "part", "period", "currency") AS "group", count(*)::int AS "count",
      ${settledColumns((name) => `coalesce(sum("${name}"), 0) AS "${name}"`)}
    FROM (${plans}) plan,
    LATERAL (SELECT "summary" FROM "Settlement" WHERE "runId" = plan."runId" ORDER BY "number" DESC LIMIT 1) latest,
    json_to_record(latest."summary"::json) AS figures(${settledColumns((name) => `"${name}" float8`)})
    GROUP BY "part", "period", "currency"`;
  return new Map(rows.map(({ group, count, ...totals }) => [group, { count, totals }]));
}

async function addUpPlans(db: Database, per: PlanTotalsQuery['per'], part: Prisma.Sql, chosen: Prisma.Sql) {
  const plans = sql`
    SELECT left(plan."day", ${per === 'DAY' ? 'YYYY-MM-DD'.length : 'YYYY-MM'.length}::int) AS "period", "currency",
      ${part} AS "part", plan."portfolioId", plan."runId"
    FROM "Publication" plan JOIN "Portfolio" ON "Portfolio"."id" = plan."portfolioId"
    WHERE ${chosen} AND plan."startsAt" IS NULL
      AND NOT EXISTS (SELECT FROM "Publication" later WHERE later."replacesId" = plan."id")`;
  const rows = await db.$queryRaw<(Group & Sums)[]>`
    SELECT "period", "currency", "part",
      count(*)::int AS "planCount", count(DISTINCT plan."portfolioId")::int AS "portfolioCount",
      sum("totalCost") AS "totalCost", sum("lowerBound") AS "lowerBound",
      sum("cashCost") AS "cashCost", sum("penaltyCost") AS "penaltyCost",
      sum("windAvailableMwh") AS "windAvailableMwh", sum("windCurtailedMwh") AS "windCurtailedMwh",
      sum("pvAvailableMwh") AS "pvAvailableMwh", sum("pvCurtailedMwh") AS "pvCurtailedMwh",
      sum("emissionsTonnes") AS "emissionsTonnes"
    FROM (${plans}) plan JOIN "DispatchSummary" USING ("runId")
    GROUP BY 1, 2, 3 ORDER BY 1, 2`;
  let settled: Promise<Map<string, Settled>> | undefined;
  return rows.map(({ part, period, currency, planCount, portfolioCount, ...sums }): PlanTotals => ({
    ...{ part, period, currency, planCount, portfolioCount },
    totals: addUp([sums]),
    async readSettled() {
      const groups = await (settled ??= addUpSettled(db, plans));
      return groups.get(`${part} ${period} ${currency}`) ?? { count: 0, totals: null };
    },
  }));
}

/** Adds up the plans of record of the portfolios that the caller may read, each currency apart. */
export async function readPlanTotals(context: Context, query: PlanTotalsQuery): Promise<PlanTotals[]> {
  const { fromDay, toDay, per, portfolios } = parseInput(totalsSchema, query);
  if (toDay < fromDay) throw userError('INVALID_INPUT', 'toDay: must not be before fromDay.', 'toDay');
  // A mistyped key must not pass for a portfolio without plans.
  for (const key of portfolios ?? []) await findPortfolio(context, key, 'read');
  const ids = (await readablePortfolioIds(context, portfolios))?.in ?? null;
  const chosen = sql`plan."day" BETWEEN ${fromDay} AND ${toDay}
    AND (${ids}::uuid[] IS NULL OR plan."portfolioId" = ANY(${ids}::uuid[]))`;
  return addUpPlans(context.db, per, sql`''::text`, chosen);
}

/** Each portfolio's plans of record in its month, given as YYYY-MM. Null where it has none. Checks no role. */
export async function readMonthTotals(db: Database, keys: { portfolioId: string; month: string }[]) {
  const months = keys.map(({ month }) => month).sort();
  const chosen = sql`plan."day" BETWEEN ${`${months[0]}-01`} AND ${`${months.at(-1)}-31`}
    AND plan."portfolioId" = ANY(${keys.map(({ portfolioId }) => portfolioId)}::uuid[])`;
  const rows = await addUpPlans(db, 'MONTH', sql`plan."portfolioId"::text`, chosen);
  return keys.map(
    ({ portfolioId, month }) => rows.find(({ part, period }) => part === portfolioId && period === month) ?? null,
  );
}
