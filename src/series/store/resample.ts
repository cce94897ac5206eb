import { DateTime } from 'luxon';
import { MINUTE_MS } from '../../core/time.js';
import { periodStartMs, type Axis, type Span } from './axis.js';

export type CalendarUnit = 'DAY' | 'WEEK' | 'MONTH';
export type Aggregate = 'MEAN' | 'SUM';

export interface ResampleOptions {
  /** MEAN weighs by time, as power and prices need. SUM shares out amounts per period, such as energy. */
  aggregate?: Aggregate | 'MIN' | 'MAX';
  /** An interval with values for less than this share of its length is missing; 1 if left out. */
  minCoverage?: number;
}

export interface Resampled {
  values: Float64Array;
  /** The share of each interval that has values. */
  coverage: Float64Array;
}

/** The start of each period of an axis, and the end of the last. */
export function edgesOf(axis: Axis): Float64Array {
  const edgesMs = new Float64Array(axis.periods + 1);
  for (let period = 0; period <= axis.periods; period++) edgesMs[period] = periodStartMs(axis, period);
  return edgesMs;
}

/** The edges of the local days, weeks or months that overlap a span. */
export function calendarEdges({ fromMs, toMs }: Span, unit: CalendarUnit, timeZone: string): number[] {
  const name = ({ DAY: 'day', WEEK: 'week', MONTH: 'month' } as const)[unit];
  if (toMs <= fromMs) return [fromMs];
  let edge = DateTime.fromMillis(fromMs, { zone: timeZone }).startOf(name);
  const edgesMs = [edge.toMillis()];
  while (edge.toMillis() < toMs) {
    // Where clocks skip midnight a day starts at 01:00, which must not carry over to the next.
    edge = edge.plus({ [name]: 1 }).startOf(name);
    edgesMs.push(edge.toMillis());
  }
  return edgesMs;
}

/** Brings values onto the intervals between `edgesMs`, finer or coarser. A value holds for its whole period. */
export function resample(
  source: Omit<Axis, 'periods'> & { values: ArrayLike<number> },
  edgesMs: ArrayLike<number>,
  { aggregate = 'MEAN', minCoverage = 1 }: ResampleOptions = {},
): Resampled {
  const stepMs = source.stepMinutes * MINUTE_MS;
  const values = new Float64Array(edgesMs.length - 1).fill(NaN);
  const coverage = new Float64Array(values.length);
  for (let interval = 0; interval < values.length; interval++) {
    const fromMs = edgesMs[interval]! - source.startMs;
    const toMs = edgesMs[interval + 1]! - source.startMs;
    const end = Math.min(source.values.length, Math.ceil(toMs / stepMs));
    let coveredMs = 0;
    let sum = 0;
    let least = Infinity;
    let most = -Infinity;
    for (let period = Math.max(0, Math.floor(fromMs / stepMs)); period < end; period++) {
      const value = source.values[period]!;
      if (Number.isNaN(value)) continue;
      const overlapMs = Math.min(toMs, (period + 1) * stepMs) - Math.max(fromMs, period * stepMs);
      coveredMs += overlapMs;
      sum += value * (overlapMs / stepMs);
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    coverage[interval] = coveredMs / (toMs - fromMs);
    if (coveredMs === 0 || coverage[interval]! < minCoverage) continue;
    // Rounding must not lift a mean above its values: a plant at capacity would then exceed it.
    if (aggregate === 'MEAN') values[interval] = Math.min(most, Math.max(least, sum / (coveredMs / stepMs)));
    else values[interval] = aggregate === 'SUM' ? sum : aggregate === 'MIN' ? least : most;
  }
  return { values, coverage };
}
