// The changes that the API offers, on portfolios and series named by key.
import { z } from 'zod';
import type { Context } from '../access/context.js';
import { inWriteTransaction } from '../audit/transaction.js';
import { userError } from '../core/errors.js';
import { MINUTE_MS } from '../core/time.js';
import { keySchema, parseInput, strictObject, textSchema } from '../core/validation.js';
import type { Series } from '../platform/database.js';
import { findPortfolio } from '../portfolios/index.js';
import { periodStartMs } from './axis.js';
import { ensureSeries, findSeries, lookUpSeries, seriesDefinitionShape } from './catalog.js';
import { instantSchema } from './limits.js';
import type { WriteResult } from './store-write.js';
import { appendValues, retractValues } from './write.js';

const { key, unit, stepMinutes, ...details } = seriesDefinitionShape;
const named = { portfolio: keySchema, series: keySchema };
const provenance = { knownAt: instantSchema.optional(), source: textSchema(500).optional() };

const createSchema = strictObject({ portfolio: keySchema, key, unit, stepMinutes, ...details });

export async function createSeries(context: Context, input: unknown): Promise<Series> {
  const { portfolio: portfolioKey, ...definition } = parseInput(createSchema, input);
  const portfolio = await findPortfolio(context, portfolioKey, 'plan');
  return inWriteTransaction(context, async (context) => {
    if (await lookUpSeries(context.db, portfolio.id, definition.key)) {
      throw userError('ALREADY_EXISTS', `There is a series "${definition.key}" already; choose another key.`, 'key');
    }
    return ensureSeries(context, portfolio, definition);
  });
}

const updateSchema = strictObject({ ...named, ...details });

export async function updateSeries(context: Context, input: unknown): Promise<Series> {
  const { portfolio: portfolioKey, series: key, ...changes } = parseInput(updateSchema, input);
  const portfolio = await findPortfolio(context, portfolioKey, 'plan');
  await findSeries(context.db, portfolio.id, key);
  return ensureSeries(context, portfolio, { key, ...changes });
}

const appendSchema = strictObject({
  ...named,
  ...provenance,
  unit,
  stepMinutes,
  start: instantSchema,
  values: z.array(z.number().nullable()).min(1, 'must hold at least one value'),
  knownTimes: z.array(z.date().nullable()).optional(),
  knownAfterMinutes: z.int().optional(),
})
  .refine(
    (input) => [input.knownAt, input.knownTimes, input.knownAfterMinutes].filter((way) => way !== undefined).length < 2,
    {
      path: ['knownAt'],
      error: 'give only one of knownAt, knownTimes and knownAfterMinutes',
    },
  )
  .refine(({ values, knownTimes = values }) => knownTimes.length === values.length, {
    path: ['knownTimes'],
    error: 'must have one entry for each value',
  });

function declaredKnownTimes(input: z.output<typeof appendSchema>, series: Series, nowMs: number) {
  const { knownAt, knownTimes, knownAfterMinutes, start, values } = input;
  if (knownTimes) return knownTimes.map((time) => time?.getTime() ?? NaN);
  if (knownAfterMinutes === undefined) return knownAt?.getTime();
  const axis = { startMs: start.getTime(), stepMinutes: series.stepMinutes };
  return values.map((_, period) => {
    const knownAtMs = periodStartMs(axis, period + 1) + knownAfterMinutes * MINUTE_MS;
    // A value that is here before the rule expects it is known now.
    return knownAtMs > nowMs ? NaN : knownAtMs;
  });
}

export async function appendToSeries(context: Context, raw: unknown): Promise<WriteResult> {
  const input = parseInput(appendSchema, raw);
  const portfolio = await findPortfolio(context, input.portfolio, 'plan');
  return inWriteTransaction(context, async (context) => {
    const { unit, stepMinutes } = input;
    const series = await ensureSeries(context, portfolio, { key: input.series, unit, stepMinutes });
    return appendValues(context, series, {
      startMs: input.start.getTime(),
      values: input.values.map((value) => value ?? NaN),
      knownAtMs: declaredKnownTimes(input, series, context.now().getTime()),
      source: input.source,
    });
  });
}

const retractSchema = strictObject({ ...named, ...provenance, from: instantSchema, to: instantSchema }).refine(
  ({ from, to }) => from < to,
  { path: ['to'], error: 'must be after from' },
);

export async function retractFromSeries(context: Context, raw: unknown): Promise<WriteResult> {
  const { from, to, knownAt, source, ...name } = parseInput(retractSchema, raw);
  const portfolio = await findPortfolio(context, name.portfolio, 'plan');
  const series = await findSeries(context.db, portfolio.id, name.series);
  return retractValues(context, series, {
    fromMs: from.getTime(),
    toMs: to.getTime(),
    knownAtMs: knownAt?.getTime(),
    source,
  });
}
