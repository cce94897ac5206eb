// The changes that the API offers, on portfolios and series named by key.
import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { UserError, userError } from '../../core/errors.js';
import { MINUTE_MS } from '../../core/time.js';
import { keySchema, parseInput, strictObject, textSchema } from '../../core/validation.js';
import type { Series, SeriesBatch, SeriesWrite } from '../../platform/database.js';
import { findPortfolio } from '../../portfolios/index.js';
import { axisWithin, checkAxisSize, periodStartMs, type Axis } from './axis.js';
import { type Write } from './batch.js';
import { inBatch } from './stage.js';
import { findSeries, seriesDefinitionShape } from './catalog.js';
import { sumCounts, type WriteCounts } from './diff.js';
import { instantSchema, SERIES_LIMITS } from './limits.js';
import type { WriteOutcome } from './seal.js';
import { gridOf } from './steps.js';
import { shareOf } from './writes.js';

export interface WriteResult extends WriteCounts {
  series: Series;
  /** Null when there was nothing to store. */
  write: SeriesWrite | null;
  warnings: string[];
}

export interface BatchResult extends WriteCounts {
  /** That of the audit event; null when there was nothing to store. */
  sequence: number | null;
  /** One for each write. */
  results: WriteOutcome[];
  warnings: string[];
}

const { key, unit, stepMinutes, ...details } = seriesDefinitionShape;
const named = { portfolio: keySchema, series: keySchema };
const provenance = { knownAt: instantSchema.optional(), source: textSchema(500).optional() };

const createSchema = strictObject({ portfolio: keySchema, key, unit, stepMinutes, ...details });

export async function createSeries(context: Context, input: unknown): Promise<{ series: Series; warnings: string[] }> {
  const { portfolio: portfolioKey, ...definition } = parseInput(createSchema, input);
  const portfolio = await findPortfolio(context, portfolioKey, 'plan');
  const { result, warnings } = await inBatch(
    context,
    { portfolioId: portfolio.id, keys: [definition.key], size: 0 },
    (batch) => {
      if (!batch.find(definition.key)) return batch.define(definition);
      throw userError('ALREADY_EXISTS', `There is a series "${definition.key}" already; choose another key.`, 'key');
    },
  );
  return { series: result, warnings };
}

const updateSchema = strictObject({ ...named, ...details });

export async function updateSeries(context: Context, input: unknown): Promise<Series> {
  const { portfolio: portfolioKey, series: key, ...changes } = parseInput(updateSchema, input);
  const portfolio = await findPortfolio(context, portfolioKey, 'plan');
  await findSeries(context.db, portfolio.id, key);
  const request = { portfolioId: portfolio.id, keys: [key], size: 0 };
  return (await inBatch(context, request, (batch) => batch.define({ key, ...changes }))).result;
}

const entryShape = {
  series: keySchema,
  unit,
  stepMinutes,
  start: instantSchema,
  values: z.array(z.number().nullable()).min(1, 'must hold at least one value'),
};
const batchShape = { portfolio: keySchema, ...provenance, knownAfterMinutes: z.int().optional() };

const appendSchema = strictObject({ ...batchShape, ...entryShape, knownTimes: z.array(z.date().nullable()).optional() })
  .refine(
    (input) => [input.knownAt, input.knownTimes, input.knownAfterMinutes].filter((way) => way !== undefined).length < 2,
    { path: ['knownAt'], error: 'give only one of knownAt, knownTimes and knownAfterMinutes' },
  )
  .refine(({ values, knownTimes = values }) => knownTimes.length === values.length, {
    path: ['knownTimes'],
    error: 'must have one entry for each value',
  });

const appendManySchema = strictObject({
  ...batchShape,
  writes: z
    .array(strictObject(entryShape))
    .min(1, 'must hold at least one write')
    .max(SERIES_LIMITS.writesPerBatch, `must hold at most ${SERIES_LIMITS.writesPerBatch} writes; send them in parts`),
}).refine(({ knownAt, knownAfterMinutes }) => knownAt === undefined || knownAfterMinutes === undefined, {
  path: ['knownAt'],
  error: 'give only one of knownAt and knownAfterMinutes',
});

type Appends = z.output<typeof appendManySchema> & Pick<z.output<typeof appendSchema>, 'knownTimes'>;

function declaredKnownTimes({ knownAt, knownTimes, knownAfterMinutes }: Appends, axis: Axis, nowMs: number) {
  if (knownTimes) return knownTimes.map((time) => time?.getTime() ?? NaN);
  if (knownAfterMinutes === undefined) return knownAt?.getTime();
  return Array.from({ length: axis.periods }, (_, period) => {
    const knownAtMs = periodStartMs(axis, period + 1) + knownAfterMinutes * MINUTE_MS;
    // A value that is here before the rule expects it is known now.
    return knownAtMs > nowMs ? NaN : knownAtMs;
  });
}

/** Puts an error at its entry of `writes`. */
function atEntry(place: number, error: unknown): unknown {
  if (!(error instanceof UserError)) return error;
  const pathOf = (field?: string) => (field === 'knownAt' ? field : `writes[${place}]${field ? `.${field}` : ''}`);
  return new UserError(error.problems.map((problem) => ({ ...problem, field: pathOf(problem.field) })));
}

async function append(context: Context, input: Appends, locateAt: typeof atEntry) {
  const portfolio = await findPortfolio(context, input.portfolio, 'plan');
  const request = {
    portfolioId: portfolio.id,
    keys: input.writes.map(({ series }) => series),
    size: input.writes.reduce((size, { values }) => size + values.length, 0),
    source: input.source,
  };
  return inBatch(context, request, async (batch) => {
    const writes: Write[] = [];
    for (const [place, { series: key, unit, stepMinutes, start, values }] of input.writes.entries()) {
      const locate = (error: unknown) => locateAt(place, error);
      try {
        const series = await batch.define({ key, unit, stepMinutes });
        const axis = {
          startMs: start.getTime(),
          stepMinutes: stepMinutes ?? series.stepMinutes,
          periods: values.length,
        };
        checkAxisSize(series, axis);
        const knownAtMs = declaredKnownTimes(input, axis, batch.nowMs);
        writes.push({ series, axis, values: values.map((value) => value ?? NaN), knownAtMs, locate });
      } catch (error) {
        throw locate(error);
      }
    }
    return batch.write(writes);
  });
}

function resultOfOne(written: { result: WriteOutcome[]; sealed: SeriesBatch | null; warnings: string[] }): WriteResult {
  const outcome = written.result[0]!;
  return {
    ...outcome.counts,
    series: outcome.series,
    write: shareOf(written.sealed, outcome),
    warnings: written.warnings,
  };
}

export async function appendToSeries(context: Context, raw: unknown): Promise<WriteResult> {
  const input = parseInput(appendSchema, raw);
  return resultOfOne(await append(context, { ...input, writes: [input] }, (_, error) => error));
}

/** Writes to many series, all or none, sealed by one audit event. */
export async function appendToMany(context: Context, raw: unknown): Promise<BatchResult> {
  const { result: results, sealed, warnings } = await append(context, parseInput(appendManySchema, raw), atEntry);
  return { ...sumCounts(results.map(({ counts }) => counts)), sequence: sealed?.sequence ?? null, results, warnings };
}

const retractSchema = strictObject({
  ...named,
  ...provenance,
  stepMinutes,
  from: instantSchema,
  to: instantSchema,
}).refine(({ from, to }) => from < to, { path: ['to'], error: 'must be after from' });

/** Makes the periods that start in a span missing, from their known time on. Earlier reads stay as they were. */
export async function retractFromSeries(context: Context, raw: unknown): Promise<WriteResult> {
  const { from, to, knownAt, source, stepMinutes, ...name } = parseInput(retractSchema, raw);
  const portfolio = await findPortfolio(context, name.portfolio, 'plan');
  const span = { fromMs: from.getTime(), toMs: to.getTime() };
  const size = axisWithin(await findSeries(context.db, portfolio.id, name.series), span).periods;
  const request = { portfolioId: portfolio.id, keys: [name.series], size, source };
  const written = await inBatch(context, request, async (batch) => {
    const series = await batch.define({ key: name.series });
    const axis = axisWithin(gridOf(series, stepMinutes), span);
    checkAxisSize(series, axis);
    const values = new Float64Array(axis.periods).fill(NaN);
    return batch.write([{ series, axis, values, knownAtMs: knownAt?.getTime(), isRetraction: true }]);
  });
  return resultOfOne(written);
}
