import { MINUTE_MS } from '../../core/time.js';
import { hullOf, joinSpans, periodStartMs, type Span } from './axis.js';
import type { SeriesValues } from './read.js';

export interface Gap {
  start: Date;
  end: Date;
  periodCount: number;
}

export interface Coverage {
  /** Start of the first period with a value, and end of the last. */
  start: Date | null;
  end: Date | null;
  valueCount: number;
  missingCount: number;
  gapCount: number;
  /** The first `MAX_GAPS_LISTED`. */
  gaps: Gap[];
}

export const MAX_GAPS_LISTED = 1000;

/** The runs of periods that have values. */
export function filledSpans(source: SeriesValues): Span[] {
  const { values } = source;
  const spans: Span[] = [];
  for (let period = 0; period < values.length; period++) {
    const first = period;
    while (period < values.length && !Number.isNaN(values[period])) period++;
    if (period > first) spans.push({ fromMs: periodStartMs(source, first), toMs: periodStartMs(source, period) });
  }
  return spans;
}

/** The gaps between the filled spans of a window. At an open end there is none: the series starts or stops there. */
export function coverageOf(parts: readonly Span[], window: Partial<Span>, stepMinutes: number): Coverage {
  const filled = joinSpans(parts, 0);
  const hull = hullOf(filled);
  const countOf = ({ fromMs, toMs }: Span) => (toMs - fromMs) / (stepMinutes * MINUTE_MS);
  const total = (spans: Span[]) => spans.reduce((count, span) => count + countOf(span), 0);
  const starts = [window.fromMs ?? Infinity, ...filled.map(({ toMs }) => toMs)];
  const gaps = starts
    .map((fromMs, place) => ({ fromMs, toMs: filled[place]?.fromMs ?? window.toMs ?? -Infinity }))
    .filter(({ fromMs, toMs }) => fromMs < toMs);
  return {
    start: hull && new Date(hull.fromMs),
    end: hull && new Date(hull.toMs),
    valueCount: total(filled),
    missingCount: total(gaps),
    gapCount: gaps.length,
    gaps: gaps
      .slice(0, MAX_GAPS_LISTED)
      .map((gap) => ({ start: new Date(gap.fromMs), end: new Date(gap.toMs), periodCount: countOf(gap) })),
  };
}
