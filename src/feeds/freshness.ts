import { DateTime } from 'luxon';
import { z } from 'zod';
import type { Context } from '../access/index.js';
import { inWriteTransaction, recordEvent } from '../audit/index.js';
import { DAY_MS, MINUTE_MS } from '../core/time.js';
import { keySchema, parseInput, strictObject } from '../core/validation.js';
import { emitEvent } from '../events/index.js';
import type { Portfolio, SeriesFreshness } from '../platform/database.js';
import { logger } from '../platform/logger.js';
import type { PeriodicTask } from '../platform/queue/jobs.js';
import { findPortfolio } from '../portfolios/index.js';
import { lookUpSeries, periodStartMs, readExtents, readValues } from '../series/index.js';

const YEAR_MINUTES = 366 * 1440;
/** Time for a new feed to create its series. */
const FIRST_FETCH_MS = 10 * MINUTE_MS;

export const freshnessShape = { series: keySchema, maxLagMinutes: z.int().min(-YEAR_MINUTES).max(YEAR_MINUTES) };
const inputSchema = strictObject({
  portfolio: keySchema,
  ...freshnessShape,
  maxLagMinutes: freshnessShape.maxLagMinutes.optional(),
});

const nameOf = ({ portfolioId, seriesKey }: Pick<SeriesFreshness, 'portfolioId' | 'seriesKey'>) => ({
  portfolioId_seriesKey: { portfolioId, seriesKey },
});

/** For a planner, inside a write transaction. Without `maxLagMinutes` the series is no longer watched. */
export async function storeFreshness(
  context: Context,
  { id: portfolioId }: Portfolio,
  { series: seriesKey, maxLagMinutes }: { series: string; maxLagMinutes?: number },
): Promise<'created' | 'updated' | 'unchanged'> {
  const rules = context.db.seriesFreshness;
  const where = nameOf({ portfolioId, seriesKey });
  const current = await rules.findUnique({ where });
  if (current?.maxLagMinutes === maxLagMinutes) return 'unchanged';
  if (maxLagMinutes === undefined) await rules.delete({ where });
  else if (current) await rules.update({ where, data: { maxLagMinutes } });
  else await rules.create({ data: { portfolioId, seriesKey, maxLagMinutes, setAt: context.now() } });
  await recordEvent(context, {
    action: 'freshness.set',
    portfolioId,
    subjectType: 'Portfolio',
    subjectId: portfolioId,
    summary: `Series "${seriesKey}" may lag by ${maxLagMinutes ?? 'any number of'} minutes.`,
    details: { series: seriesKey, maxLagMinutes },
  });
  return current ? 'updated' : 'created';
}

export function setFreshness(context: Context, given: unknown): Promise<SeriesFreshness | null> {
  const input = parseInput(inputSchema, given);
  return inWriteTransaction(context, async (context) => {
    const portfolio = await findPortfolio(context, input.portfolio, 'plan');
    await storeFreshness(context, portfolio, input);
    return context.db.seriesFreshness.findUnique({
      where: nameOf({ portfolioId: portfolio.id, seriesKey: input.series }),
    });
  });
}

const dueMs = (rule: SeriesFreshness, now: Date) => now.getTime() - rule.maxLagMinutes * MINUTE_MS;

/** Whether no value's period ends at the due time or later. The extent alone would count missing and retracted ends. */
async function isStale({ db, now }: Context, rule: SeriesFreshness): Promise<boolean> {
  const series = await lookUpSeries(db, rule.portfolioId, rule.seriesKey);
  if (!series) return now().getTime() >= rule.setAt.getTime() + FIRST_FETCH_MS;
  const [extent] = await readExtents(db, [{ series, cutoff: {} }]);
  if (!extent) return true;
  const due = dueMs(rule, now());
  const slice = 31 * DAY_MS;
  const reachMs = Math.max(DAY_MS, series.stepMinutes * MINUTE_MS);
  for (let fromMs = Math.max(due - reachMs, extent.fromMs); fromMs < extent.toMs; fromMs += slice) {
    const stored = await readValues(db, series, { fromMs, toMs: Math.min(fromMs + slice, extent.toMs) });
    const last = stored.values.findLastIndex((value) => !Number.isNaN(value));
    if (last !== -1 && periodStartMs(stored, last + 1) >= due) return false;
  }
  return true;
}

/** Looks again under the lock, so that of several workers one announces it, and none after a value has come. */
function recordChange(context: Context, name: SeriesFreshness): Promise<void> {
  return inWriteTransaction(context, async (context) => {
    const { db } = context;
    const where = nameOf(name);
    const rule = await db.seriesFreshness.findUnique({ where, include: { portfolio: true } });
    if (!rule || (await isStale(context, rule)) === (rule.staleSince !== null)) return;
    const { portfolio, portfolioId, seriesKey, maxLagMinutes } = rule;
    await db.seriesFreshness.update({ where, data: { staleSince: rule.staleSince ? null : context.now() } });
    if (rule.staleSince) return;
    const due = DateTime.fromMillis(dueMs(rule, context.now()), { zone: portfolio.timeZone });
    const series = await lookUpSeries(db, portfolioId, seriesKey);
    await emitEvent(context, {
      type: 'series.stale',
      portfolioId,
      text: `Series "${seriesKey}" is stale: its values should reach ${due.toFormat('yyyy-MM-dd HH:mm z')} by now. Check its feed, or import them.`,
      data: { seriesId: series?.id ?? null, series: seriesKey, maxLagMinutes },
    });
    logger.warn({ portfolio: portfolio.key, series: seriesKey }, 'A series is stale');
  });
}

export const watchFreshness: PeriodicTask<Context> = {
  name: 'watch-freshness',
  everyMs: 10_000,
  async run(context, signal) {
    for (const rule of await context.db.seriesFreshness.findMany()) {
      if (signal.aborted) return;
      if ((await isStale(context, rule)) !== (rule.staleSince !== null)) await recordChange(context, rule);
    }
  },
};
