// The reads that the API offers: each is checked and sized first, so that many can then be answered together.
import { z } from 'zod';
import { userError } from '../../core/errors.js';
import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import { parseInput, strictObject } from '../../core/validation.js';
import type { Database, Series } from '../../platform/database.js';
import { enforceLimit, LIMITS } from '../../platform/limits.js';
import {
  axisCovering,
  axisWithin,
  checkAxisSize,
  clipSpans,
  describeSpan,
  hullOf,
  spanOf,
  type Axis,
  type Span,
} from './axis.js';
import { coverageOf, filledSpans, type Coverage } from './coverage.js';
import type { ChunkQuery, Cutoff } from './fetch-chunks.js';
import { instantSchema, SERIES_LIMITS, stepMinutesSchema } from './limits.js';
import { atQueryStep, finestStepIn, partsWithin, readEach } from './read.js';
import { calendarEdges, edgesOf, resample, type ResampleOptions } from './resample.js';
import { finestStepOf, gridOf, holdsAmounts } from './steps.js';
import { inPieces } from './stretches.js';

/** Finding local midnights is slow, and no chart or report needs more. */
const MAX_CALENDAR_YEARS = 30;
const MAX_CALENDAR_MS = MAX_CALENDAR_YEARS * 366 * DAY_MS;
/** The series of a list share the limits of one request, which the emptiness around a stray value must not use up. */
const LISTED_SHARE = 1 / 25;

const windowShape = {
  from: instantSchema.optional(),
  to: instantSchema.optional(),
  asOf: instantSchema.optional(),
  recordedThrough: z.int().min(0).optional(),
  stepMinutes: stepMinutesSchema.optional(),
};
const windowSchema = strictObject(windowShape);
const valuesSchema = strictObject({
  ...windowShape,
  per: z.enum(['DAY', 'WEEK', 'MONTH']).optional(),
  aggregate: z.enum(['MEAN', 'SUM']).optional(),
  minCoverage: z.number().min(0).max(1).optional(),
}).refine(({ stepMinutes, per }) => stepMinutes === undefined || per === undefined, {
  path: ['per'],
  error: 'give either per or stepMinutes, not both',
});

/** Gives the spans in which a series had values at a cut-off. */
type StretchReader = (cutoff: Cutoff) => Promise<Span[]>;

function readWindow({ from, to, asOf, recordedThrough }: z.output<typeof windowSchema>) {
  if (from && to && from > to) throw userError('INVALID_INPUT', 'to: must not be before from.', 'to');
  return { fromMs: from?.getTime(), toMs: to?.getTime(), cutoff: { asOf, sequence: recordedThrough } };
}

const lengthOf = ({ fromMs, toMs }: Span) => toMs - fromMs;

/** Fills in the open ends of a window. Where that is too long, it gives up stretches that are more emptiness than values. */
function resolveSpan(series: Series, window: Partial<Span>, all: Span[], limitMs: number, isListed: boolean) {
  const longestMs = limitMs * (isListed ? LISTED_SHARE : 1);
  const stretches = clipSpans(all, window);
  const leftOut: Span[] = [];
  const spanOver = (extent: Span | null): Span => {
    const toMs = window.toMs ?? extent?.toMs;
    const fromMs = window.fromMs ?? Math.min(extent?.fromMs ?? toMs ?? series.createdAt.getTime(), toMs ?? Infinity);
    return { fromMs, toMs: Math.max(fromMs, toMs ?? fromMs) };
  };
  const filledMs = stretches.reduce((total, stretch) => total + lengthOf(stretch), 0);
  const offCentre = ({ fromMs }: Span) => Math.abs(fromMs - series.createdAt.getTime());
  const [main] = stretches.toSorted((a, b) => lengthOf(b) - lengthOf(a) || offCentre(a) - offCentre(b));
  while (main && lengthOf(spanOver(hullOf(stretches))) > Math.max(longestMs, 2 * filledMs)) {
    const beforeMs = window.fromMs === undefined ? main.fromMs - stretches[0]!.fromMs : 0;
    const afterMs = window.toMs === undefined ? stretches.at(-1)!.toMs - main.toMs : 0;
    if (beforeMs === 0 && afterMs === 0) break;
    leftOut.push(beforeMs > afterMs ? stretches.shift()! : stretches.pop()!);
  }
  const warnings = leftOut.map(
    (span) =>
      `The values from ${describeSpan(span)} lie too far from the rest and are left out. Read them with from and to; ` +
      'if their year is mistyped, withdraw them with seriesRetract.',
  );
  const span = spanOver(hullOf(stretches));
  if (!isListed || !main || lengthOf(span) <= limitMs) return { span, warnings };
  // One series that is too long for a read must not fail the list that it is in.
  const partMs = Math.floor(longestMs / DAY_MS) * DAY_MS;
  const toMs = window.toMs ?? (window.fromMs === undefined ? main.toMs : window.fromMs + partMs);
  const part = { fromMs: window.fromMs ?? toMs - partMs, toMs };
  warnings.push(
    `The values from ${describeSpan(span)} are too many for one read, so these are those from ${describeSpan(part)}. ` +
      'Read the rest with from and to.',
  );
  return { span: part, warnings };
}

export interface ValuesQuery extends ChunkQuery {
  /** Those of the answer: regular, or between the edges of calendar units. */
  intervals: Axis | { edgesMs: number[]; periods: number };
  /** Left out at the series' own step. */
  resampling?: ResampleOptions;
  warnings: string[];
}

export interface ValuesView {
  /** The start of each interval, and the end of the last. */
  edgesMs: Float64Array;
  /** Null for calendar units. */
  stepMinutes: number | null;
  values: Float64Array;
  coverage?: Float64Array;
  knownAtMs?: Float64Array;
  finestStepMinutes: number;
  warnings: string[];
}

export async function planValues(
  { series, timeZone, isListed }: { series: Series; timeZone: string; isListed: boolean },
  input: unknown,
  readStretches: StretchReader,
): Promise<ValuesQuery> {
  const { per, aggregate, minCoverage, ...request } = parseInput(valuesSchema, input);
  const { stepMinutes } = request;
  const { cutoff, ...window } = readWindow(request);
  const longestMs = Math.min(
    per ? MAX_CALENDAR_MS : LIMITS.pointsPerRead * (stepMinutes ?? series.stepMinutes) * MINUTE_MS,
    SERIES_LIMITS.periods * finestStepOf(series) * MINUTE_MS,
  );
  const stretches = request.from && request.to ? [] : await readStretches(cutoff);
  const { span, warnings } = resolveSpan(series, window, stretches, longestMs, isListed);
  const resampledOn = (intervals: ValuesQuery['intervals'], covered: Span, usual = aggregate): ValuesQuery => {
    const axis = axisCovering(series, covered);
    checkAxisSize(series, axis);
    return { series, axis, cutoff, intervals, warnings, resampling: { aggregate: aggregate ?? usual, minCoverage } };
  };
  if (per) {
    if (lengthOf(span) > MAX_CALENDAR_MS) {
      throw userError('LIMIT_EXCEEDED', `A read by ${per} spans at most ${MAX_CALENDAR_YEARS} years.`, 'to');
    }
    const edgesMs = calendarEdges(span, per, timeZone);
    return resampledOn({ edgesMs, periods: edgesMs.length - 1 }, { fromMs: edgesMs[0]!, toMs: edgesMs.at(-1)! });
  }
  const axis =
    stepMinutes === undefined
      ? axisWithin(series, span)
      : { startMs: span.fromMs, stepMinutes, periods: Math.ceil(lengthOf(span) / (stepMinutes * MINUTE_MS)) };
  enforceLimit('pointsPerRead', axis.periods, 'to');
  if (stepMinutes === undefined) return { series, axis, cutoff, intervals: axis, warnings };
  // A series that has moved is read at its finer steps as it was written, with its known times.
  const isFiner = series.finestStepMinutes !== null && stepMinutes < series.stepMinutes;
  const isOwnGrid =
    isFiner &&
    series.stepMinutes % stepMinutes === 0 &&
    axisWithin(gridOf(series, stepMinutes), span).startMs === span.fromMs;
  if (isOwnGrid && aggregate === undefined && minCoverage === undefined) {
    return { series, axis, cutoff, intervals: axis, warnings };
  }
  return resampledOn(axis, spanOf(axis), isFiner && holdsAmounts(series) ? 'SUM' : 'MEAN');
}

export function readValueViews(db: Database, queries: readonly ValuesQuery[]): Promise<ValuesView[]> {
  return readEach(db, queries, (stored, query) => {
    const { series, intervals, resampling, warnings } = query;
    const isRegular = 'stepMinutes' in intervals;
    const edgesMs = isRegular ? edgesOf(intervals) : Float64Array.from(intervals.edgesMs);
    const finestStepMinutes = finestStepIn(partsWithin(stored, { fromMs: edgesMs[0]!, toMs: edgesMs.at(-1)! }), series);
    const view = { edgesMs, stepMinutes: isRegular ? intervals.stepMinutes : null, finestStepMinutes, warnings };
    if (!resampling) {
      const hasParts = stored.stepMinutes < query.axis.stepMinutes;
      const coverage = hasParts ? resample(stored, edgesMs).coverage : undefined;
      return { ...atQueryStep(stored, query), coverage, ...view };
    }
    const { values, coverage } = resample(stored, edgesMs, resampling);
    // A sum counts a value once for each period of the first step, so that a move to a finer one does not multiply it.
    const parts = resampling.aggregate === 'SUM' ? series.stepMinutes / stored.stepMinutes : 1;
    return { values: parts === 1 ? values : values.map((sum) => sum / parts), coverage, ...view };
  });
}

export interface CoverageQuery {
  pieces: ChunkQuery[];
  window: Partial<Span>;
  stepMinutes: number;
}

export async function planCoverage(
  series: Series,
  input: unknown,
  readStretches: StretchReader,
): Promise<CoverageQuery> {
  const request = parseInput(windowSchema, input);
  const { cutoff, fromMs, toMs } = readWindow(request);
  const grid = gridOf(series, request.stepMinutes);
  const onGrid = (timeMs?: number) =>
    timeMs === undefined ? undefined : axisWithin(grid, { fromMs: timeMs, toMs: timeMs }).startMs;
  const window = { fromMs: onGrid(fromMs), toMs: onGrid(toMs) };
  const isShort = fromMs !== undefined && toMs !== undefined && toMs - fromMs <= 366 * DAY_MS;
  const spans = isShort ? [{ fromMs, toMs }] : clipSpans(await readStretches(cutoff), window);
  const pieces = spans.flatMap((span) => inPieces(axisWithin(grid, span))).map((axis) => ({ series, axis, cutoff }));
  return { pieces, window, stepMinutes: grid.stepMinutes };
}

export async function readCoverages(db: Database, queries: readonly CoverageQuery[]): Promise<Coverage[]> {
  const all = queries.flatMap(({ pieces }) => pieces);
  const filled = await readEach(db, all, (stored, piece) => filledSpans(atQueryStep(stored, piece)));
  return queries.map(({ pieces, window, stepMinutes }) =>
    coverageOf(filled.splice(0, pieces.length).flat(), window, stepMinutes),
  );
}
