import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { dayBounds } from '../../core/days.js';
import { userError } from '../../core/errors.js';
import { formatInstant, HOUR_MS } from '../../core/time.js';
import { parseInput, strictObject } from '../../core/validation.js';
import { quantileLevelsSchema } from '../../forecast/index.js';
import type { Portfolio, Run, RunKind } from '../../platform/database.js';
import { findPortfolio } from '../../portfolios/index.js';
import { axisCovering, instantSchema, type Span } from '../../series/index.js';
import { daySchema, resolveAsOf } from '../lifecycle/fields.js';
import { startRun } from '../lifecycle/start.js';
import { MAX_MODEL_AGE_DAYS } from './fit.js';
import { issuesOf } from './issue-times.js';
import { issueTimeOf, STORED_QUANTILES } from './issue.js';
import { checkPinnedModel, prepareAll } from './models.js';
import type { BacktestRequest, ForecastRequest, TrainingRequest } from './requests.js';
import { select, selectionFields, type Selected, type Selection } from './selection.js';
import { DAY_AHEAD } from './subject.js';

export const MAX_HORIZON_HOURS = 31 * 24;
export const MAX_LEAD_HOURS = 14 * 24;
export const MAX_QUANTILES = 99;

const horizonHours = z
  .number()
  .min(1 / 6, 'must be at least 10 minutes')
  .max(MAX_HORIZON_HOURS);
const leadHours = z.number().min(0).max(MAX_LEAD_HOURS).default(DAY_AHEAD.leadHours);
const forecastFields = {
  ...selectionFields,
  modelId: z.string().optional(),
  quantiles: quantileLevelsSchema
    .refine((levels) => levels.length >= 1 && levels.length <= MAX_QUANTILES, `must hold 1 to ${MAX_QUANTILES} levels`)
    .default(STORED_QUANTILES),
};

interface Plan extends Selected {
  asOf: Date;
  /** What the request holds besides its subjects. */
  details?: Omit<ForecastRequest, keyof TrainingRequest> | Omit<BacktestRequest, keyof TrainingRequest>;
  /** The earliest forecast that the run will make. */
  firstIssue?: { span: Span; asOf: Date };
}

async function start(
  context: Context,
  kind: RunKind,
  input: Selection,
  plan: (context: Context, portfolio: Portfolio) => Promise<Plan>,
): Promise<Run> {
  const portfolio = await findPortfolio(context, input.portfolio, 'plan');
  const { idempotencyKey, seed, label } = input;
  return startRun(context, { portfolioId: portfolio.id, kind, idempotencyKey, input }, async (context) => {
    const { subjects, details, firstIssue, ...pins } = await plan(context, portfolio);
    // What can be known to fail is refused here, before a run is stored.
    for (const prepared of await prepareAll(context.db, portfolio, subjects)) {
      if (!firstIssue) continue;
      const { span, asOf } = firstIssue;
      checkPinnedModel(prepared, asOf, issueTimeOf(axisCovering(prepared.source.spec, span), asOf));
    }
    return { ...pins, request: { subjects, ...details }, seed, label };
  });
}

const trainingSchema = strictObject({
  ...selectionFields,
  leadHours,
  horizonHours: horizonHours.default(DAY_AHEAD.horizonHours),
});

export async function startTraining(context: Context, raw: unknown): Promise<Run> {
  const input = parseInput(trainingSchema, raw);
  const { leadHours, horizonHours } = input;
  return start(context, 'TRAINING', input, async (context, portfolio) => {
    const selected = await select(context, portfolio, input, { leadHours, horizonHours });
    const subjects = selected.subjects.map(({ pinnedModelId: _, ...subject }) => subject);
    return { ...selected, subjects, asOf: resolveAsOf(context, input.asOf) };
  });
}

const forecastSchema = strictObject({
  ...forecastFields,
  day: daySchema.optional(),
  start: instantSchema.optional(),
  horizonHours: horizonHours.optional(),
})
  .refine(({ day, start }) => (day === undefined) !== (start === undefined), {
    path: ['day'],
    error: 'give either a day or a start',
  })
  .refine(({ day, horizonHours }) => day === undefined || horizonHours === undefined, {
    path: ['horizonHours'],
    error: 'goes with start, not with day',
  });

function forecastSpan(
  { day, start, horizonHours = DAY_AHEAD.horizonHours }: z.output<typeof forecastSchema>,
  timeZone: string,
): Span {
  if (start) return { fromMs: start.getTime(), toMs: start.getTime() + Math.round(horizonHours * HOUR_MS) };
  const { startMs, endMs } = dayBounds(day!, timeZone);
  return { fromMs: startMs, toMs: endMs };
}

export async function startForecast(context: Context, raw: unknown): Promise<Run> {
  const input = parseInput(forecastSchema, raw);
  return start(context, 'FORECAST', input, async (context, portfolio) => {
    const span = forecastSpan(input, portfolio.timeZone);
    const usualLeadMs = input.day === undefined ? 0 : DAY_AHEAD.leadHours * HOUR_MS;
    const asOf = resolveAsOf(context, input.asOf, new Date(span.fromMs - usualLeadMs));
    const selected = await select(context, portfolio, input);
    return { ...selected, asOf, details: { span, quantiles: input.quantiles }, firstIssue: { span, asOf } };
  });
}

const backtestSchema = strictObject({
  ...forecastFields,
  fromDay: daySchema,
  toDay: daySchema,
  everyHours: z
    .int()
    .min(1)
    .max(MAX_HORIZON_HOURS)
    .refine((hours) => 24 % hours === 0 || hours % 24 === 0, 'must divide a day, or be whole days')
    .default(24),
  leadHours,
  horizonHours: horizonHours.optional(),
  retrainEveryDays: z.int().min(1).max(3660).default(MAX_MODEL_AGE_DAYS),
}).refine(({ fromDay, toDay }) => fromDay <= toDay, { path: ['toDay'], error: 'must not be before fromDay' });

export async function startBacktest(context: Context, raw: unknown): Promise<Run> {
  const input = parseInput(backtestSchema, raw);
  const { fromDay, toDay, everyHours, leadHours, horizonHours, retrainEveryDays, quantiles } = input;
  const details = { fromDay, toDay, everyHours, leadHours, horizonHours, retrainEveryDays, quantiles };
  return start(context, 'BACKTEST', input, async (context, portfolio) => {
    const asOf = resolveAsOf(context, input.asOf);
    const issues = issuesOf(details, portfolio.timeZone);
    if (issues.at(-1)!.asOf > asOf) {
      const message = `toDay: its last forecast would be issued after ${formatInstant(asOf)}; a backtest covers the past.`;
      throw userError('INVALID_INPUT', message, 'toDay');
    }
    const selected = await select(context, portfolio, input, { leadHours, horizonHours: horizonHours ?? everyHours });
    return { ...selected, asOf, details, firstIssue: issues[0] };
  });
}
