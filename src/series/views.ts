// The reads that the API offers: each is checked and sized first, so that many can then be answered together.
import { z } from 'zod';
import { userError } from '../core/errors.js';
import { DAY_MS, MINUTE_MS } from '../core/time.js';
import { parseInput, strictObject } from '../core/validation.js';
import type { Database, Series } from '../platform/database.js';
import { enforceLimit } from '../platform/limits.js';
import { axisCovering, axisWithin, checkAxisSize, spanOf, type Axis, type Span } from './axis.js';
import { coverageOf, type Coverage } from './coverage.js';
import type { ChunkQuery, Cutoff } from './fetch-chunks.js';
import { instantSchema, stepMinutesSchema } from './limits.js';
import { readEach } from './read.js';
import { calendarEdges, edgesOf, resample, type ResampleOptions } from './resample.js';

/** Finding local midnights is slow, and no chart or report needs more. */
const MAX_CALENDAR_YEARS = 30;

const windowShape = {
  from: instantSchema.optional(),
  to: instantSchema.optional(),
  asOf: instantSchema.optional(),
  recordedThrough: z.int().min(0).optional(),
};
const windowSchema = strictObject(windowShape);
const valuesSchema = strictObject({
  ...windowShape,
  stepMinutes: stepMinutesSchema.optional(),
  per: z.enum(['DAY', 'WEEK', 'MONTH']).optional(),
  aggregate: z.enum(['MEAN', 'SUM']).optional(),
  minCoverage: z.number().min(0).max(1).optional(),
}).refine(({ stepMinutes, per }) => stepMinutes === undefined || per === undefined, {
  path: ['per'],
  error: 'give either per or stepMinutes, not both',
});

/** Gives the span of all that a series had at a cut-off. */
type ExtentReader = (cutoff: Cutoff) => Promise<Span | null>;

async function resolveWindow(series: Series, window: z.output<typeof windowSchema>, readExtent: ExtentReader) {
  const { from, to } = window;
  if (from && to && from > to) throw userError('INVALID_INPUT', 'to: must not be before from.', 'to');
  const cutoff = { asOf: window.asOf, sequence: window.recordedThrough };
  const extent = from && to ? null : await readExtent(cutoff);
  const toMs = to?.getTime() ?? extent?.toMs;
  const fromMs = from?.getTime() ?? Math.min(extent?.fromMs ?? toMs ?? series.createdAt.getTime(), toMs ?? Infinity);
  return { cutoff, span: { fromMs, toMs: Math.max(fromMs, toMs ?? fromMs) } };
}

export interface ValuesQuery extends ChunkQuery {
  /** Those of the answer: regular, or between the edges of calendar units. */
  intervals: Axis | { edgesMs: number[]; periods: number };
  /** Left out at the series' own step. */
  resampling?: ResampleOptions;
}

export interface ValuesView {
  /** The start of each interval, and the end of the last. */
  edgesMs: Float64Array;
  /** Null for calendar units. */
  stepMinutes: number | null;
  values: Float64Array;
  coverage?: Float64Array;
  knownAtMs?: Float64Array;
}

export async function planValues(
  { series, timeZone }: { series: Series; timeZone: string },
  input: unknown,
  readExtent: ExtentReader,
): Promise<ValuesQuery> {
  const { stepMinutes, per, aggregate, minCoverage, ...window } = parseInput(valuesSchema, input);
  const { cutoff, span } = await resolveWindow(series, window, readExtent);
  const lengthMs = span.toMs - span.fromMs;
  const resampledOn = (intervals: ValuesQuery['intervals'], covered: Span): ValuesQuery => {
    const axis = axisCovering(series, covered);
    checkAxisSize(series, axis);
    return { series, axis, cutoff, intervals, resampling: { aggregate, minCoverage } };
  };
  if (per) {
    if (lengthMs > MAX_CALENDAR_YEARS * 366 * DAY_MS) {
      throw userError('LIMIT_EXCEEDED', `A read by ${per} spans at most ${MAX_CALENDAR_YEARS} years.`, 'to');
    }
    const edgesMs = calendarEdges(span, per, timeZone);
    return resampledOn({ edgesMs, periods: edgesMs.length - 1 }, { fromMs: edgesMs[0]!, toMs: edgesMs.at(-1)! });
  }
  const axis =
    stepMinutes === undefined
      ? axisWithin(series, span)
      : { startMs: span.fromMs, stepMinutes, periods: Math.ceil(lengthMs / (stepMinutes * MINUTE_MS)) };
  enforceLimit('pointsPerRead', axis.periods, 'to');
  return stepMinutes === undefined ? { series, axis, cutoff, intervals: axis } : resampledOn(axis, spanOf(axis));
}

export function readValueViews(db: Database, queries: readonly ValuesQuery[]): Promise<ValuesView[]> {
  return readEach(db, queries, (stored, { intervals, resampling }) => {
    const isRegular = 'stepMinutes' in intervals;
    const edgesMs = isRegular ? edgesOf(intervals) : Float64Array.from(intervals.edgesMs);
    const values = resampling ? resample(stored, edgesMs, resampling) : stored;
    return { ...values, edgesMs, stepMinutes: isRegular ? intervals.stepMinutes : null };
  });
}

export interface CoverageQuery extends ChunkQuery {
  open: { start: boolean; end: boolean };
}

export async function planCoverage(series: Series, input: unknown, readExtent: ExtentReader): Promise<CoverageQuery> {
  const window = parseInput(windowSchema, input);
  const { cutoff, span } = await resolveWindow(series, window, readExtent);
  const axis = axisWithin(series, span);
  checkAxisSize(series, axis);
  return { series, axis, cutoff, open: { start: !window.from, end: !window.to } };
}

export function readCoverages(db: Database, queries: readonly CoverageQuery[]): Promise<Coverage[]> {
  return readEach(db, queries, (stored, { open }) => coverageOf(stored, open));
}
