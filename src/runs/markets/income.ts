import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { addDays, dayBounds } from '../../core/days.js';
import { userError } from '../../core/errors.js';
import { total } from '../../core/numbers.js';
import { parseInput, strictObject } from '../../core/validation.js';
import type { Clearing, Portfolio, Publication, Run } from '../../platform/database.js';
import { resample } from '../../series/index.js';
import { requestOf } from '../dispatch/request.js';
import { daySchema } from '../lifecycle/fields.js';
import { readRuns } from '../lifecycle/state.js';
import { readInForce } from '../plans/in-force.js';
import { readSettledIncomes, type SettledIncome } from './settled-income.js';

export const MAX_MARKET_DAYS = 62;

const spanSchema = strictObject({ fromDay: daySchema, toDay: daySchema });

export function marketDaysOf(given: z.input<typeof spanSchema>): string[] {
  const { fromDay, toDay } = parseInput(spanSchema, given);
  if (toDay < fromDay) throw userError('INVALID_INPUT', 'toDay: must not be before fromDay.', 'toDay');
  if (toDay >= addDays(fromDay, MAX_MARKET_DAYS)) {
    throw userError('LIMIT_EXCEEDED', `toDay: the limit is ${MAX_MARKET_DAYS} days; take it in parts.`, 'toDay');
  }
  const days = [fromDay];
  while (days.at(-1)! < toDay) days.push(addDays(days.at(-1)!, 1));
  return days;
}

interface Income {
  dayAhead: number;
  imbalance: number;
  reserves: { product: string; income: number; unawardedIncome: number }[];
}

function addUp(parts: readonly Income[]) {
  const dayAhead = total(parts.map((part) => part.dayAhead));
  const imbalance = total(parts.map((part) => part.imbalance));
  const sold = parts.flatMap((part) => part.reserves);
  const reserves = [...new Set(sold.map(({ product }) => product))].sort().map((product) => {
    const sum = (figure: 'income' | 'unawardedIncome') =>
      total(sold.map((one) => (one.product === product ? one[figure] : 0)));
    return { product, income: sum('income'), unawardedIncome: sum('unawardedIncome') };
  });
  return { dayAhead, imbalance, reserves, total: dayAhead + imbalance + total(reserves.map(({ income }) => income)) };
}

function incomeBetween(settled: SettledIncome, edgesMs: [number, number]): Income {
  const sum = (values: number[]) => resample({ ...settled, values }, edgesMs, { aggregate: 'SUM' }).values[0]!;
  const reserves = settled.reserves.map(({ product, income, unawardedIncome }) => ({
    product,
    income: sum(income),
    unawardedIncome: sum(unawardedIncome),
  }));
  return { dayAhead: sum(settled.dayAhead), imbalance: sum(settled.imbalance), reserves };
}

interface Held {
  publication: Publication;
  run: Run;
  settled?: SettledIncome;
}

function whyLeftOut(plans: readonly Held[], clearing: Clearing | undefined): string | undefined {
  if (plans[0]?.publication.startsAt !== null) return 'It has no plan of record.';
  if (plans.some(({ run }) => requestOf(run).operations.clearing?.id !== clearing?.id)) {
    return 'A plan in force does not stand on its clearing.';
  }
  return plans.every(({ settled }) => settled) ? undefined : 'It is not settled yet.';
}

async function readHeldPlans(
  context: Context,
  portfolioId: string,
  days: { gte: string; lte: string },
): Promise<Held[]> {
  const inForce = await readInForce(context.db, portfolioId, days);
  const runIds = inForce.map(({ runId }) => runId);
  const runs = await readRuns(context, runIds);
  const settlements = await context.db.settlement.findMany({
    where: { runId: { in: runIds } },
    select: { id: true, runId: true },
    orderBy: { number: 'asc' },
  });
  const latest = new Map(settlements.map(({ id, runId }) => [runId, id]));
  const incomes = await readSettledIncomes(context, [...latest.values()]);
  const byRun = new Map([...latest.keys()].map((runId, index) => [runId, incomes[index]!]));
  return inForce.map((publication, index) => ({
    publication,
    run: runs[index]!,
    settled: byRun.get(publication.runId),
  }));
}

/** Each period counts as the plan that was in force in it was settled. The caller has checked the role. */
export async function readMarketIncome(context: Context, portfolio: Portfolio, span: z.input<typeof spanSchema>) {
  const { id: portfolioId, timeZone, currency } = portfolio;
  const asked = marketDaysOf(span);
  const range = { gte: span.fromDay, lte: span.toDay };
  const held = await readHeldPlans(context, portfolioId, range);
  const clearings = await context.db.clearing.findMany({
    where: { portfolioId, day: range },
    orderBy: { number: 'desc' },
  });
  const days = [];
  const daysLeftOut = [];
  for (const day of asked) {
    const plans = held.filter(({ publication }) => publication.day === day);
    const clearing = clearings.find((candidate) => candidate.day === day);
    const reason = whyLeftOut(plans, clearing);
    if (reason) {
      if (clearing || plans.length > 0) daysLeftOut.push({ day, reason });
      continue;
    }
    const { startMs, endMs } = dayBounds(day, timeZone);
    const edgesMs = [...plans.map(({ publication }) => publication.startsAt?.getTime() ?? startMs), endMs];
    const parts = plans.map(({ settled }, index) => incomeBetween(settled!, [edgesMs[index]!, edgesMs[index + 1]!]));
    days.push({ day, isCleared: clearing !== undefined, ...addUp(parts) });
  }
  return { currency, ...addUp(days), days, daysLeftOut };
}
