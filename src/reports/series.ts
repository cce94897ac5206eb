import { z } from 'zod';
import { userError } from '../core/errors.js';
import { DAY_MS } from '../core/time.js';
import { strictObject } from '../core/validation.js';
import type { Database, Series } from '../platform/database.js';
import { findPortfolio } from '../portfolios/index.js';
import {
  atQueryStep,
  axisWithin,
  clipSpans,
  edgesOf,
  findSeries,
  finestStepOf,
  gridOf,
  joinSpans,
  readEach,
  readStretches,
  writtenInstantSchema,
  type Span,
} from '../series/index.js';
import { checkSheetSize, heading } from '../tables/index.js';
import { defineDownload } from './download.js';
import { listField, textField } from './inputs.js';

const MAX_SERIES = 200;
/** A longer gap, such as that to a value with a mistyped year, gets no empty rows. */
const LONGEST_GAP_MS = 366 * DAY_MS;

const inputSchema = strictObject({
  portfolio: textField,
  series: listField(MAX_SERIES),
  from: writtenInstantSchema.optional(),
  to: writtenInstantSchema.optional(),
  asOf: writtenInstantSchema.optional(),
  stepMinutes: z.coerce.number().int().positive().optional(),
});

/** Resampling would keep the file from importing back unchanged. */
function commonGrid(all: Series[], stepMinutes?: number) {
  const grids = all.map((series) => ({ key: series.key, ...gridOf(series, stepMinutes) }));
  const first = grids.find(({ offsetMinutes }) => offsetMinutes !== null) ?? grids[0]!;
  const other = grids.find(
    (grid) =>
      grid.stepMinutes !== first.stepMinutes || (grid.offsetMinutes ?? first.offsetMinutes) !== first.offsetMinutes,
  );
  if (!other) return first;
  throw userError(
    'INVALID_INPUT',
    `The periods of "${first.key}" and "${other.key}" differ; download them one by one.`,
    'series',
  );
}

async function spansOfRows(
  db: Database,
  all: Series[],
  { from, to, asOf }: Partial<Record<'from' | 'to' | 'asOf', Date>>,
) {
  const [fromMs, toMs] = [from?.getTime(), to?.getTime()];
  if (fromMs !== undefined && toMs !== undefined) return clipSpans([{ fromMs, toMs }], {});
  const queries = all.map((series) => ({ series, cutoff: { asOf } }));
  const stretches = clipSpans((await readStretches(db, queries)).flat(), { fromMs, toMs });
  const end = fromMs ?? toMs;
  const ends: Span[] = end === undefined || stretches.length === 0 ? [] : [{ fromMs: end, toMs: end }];
  return joinSpans([...stretches, ...ends], LONGEST_GAP_MS);
}

function joined(parts: Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export const downloadSeries = defineDownload(inputSchema, async (context, input, format) => {
  const { db } = context;
  const portfolio = await findPortfolio(context, input.portfolio, 'read');
  const all: Series[] = [];
  for (const key of new Set(input.series)) all.push(await findSeries(db, portfolio.id, key));
  const grid = commonGrid(all, input.stepMinutes);
  const axes = (await spansOfRows(db, all, input)).map((span) => axisWithin(grid, span));
  if (axes.length === 0) throw userError('MISSING_DATA', 'There are no values in this span; check from, to and asOf.');
  checkSheetSize(
    format,
    axes.reduce((rows, axis) => rows + axis.periods, 0),
    all.length + 2,
  );
  const queries = all.flatMap((series) => axes.map((axis) => ({ series, axis, cutoff: { asOf: input.asOf } })));
  const values = await readEach(db, queries, (stored, query) => atQueryStep(stored, query).values);
  const columns = all.map(({ key, unit }) => ({
    heading: heading(key, unit),
    cells: joined(values.splice(0, axes.length)),
  }));
  const edgesMs = axes.map(edgesOf);
  const times = [
    { heading: 'start', timesMs: joined(edgesMs.map((edges) => edges.subarray(0, -1))) },
    { heading: 'end', timesMs: joined(edgesMs.map((edges) => edges.subarray(1))) },
  ];
  const isCoarsened = all.some((series) => finestStepOf(series) < grid.stepMinutes);
  return {
    title: `series ${portfolio.key}${all.length === 1 ? ` ${grid.key}` : ''}${isCoarsened ? ` resampled to ${grid.stepMinutes} min` : ''}`,
    timeZone: portfolio.timeZone,
    sheets: [{ name: 'Series', columns: [...times, ...columns] }],
  };
});
