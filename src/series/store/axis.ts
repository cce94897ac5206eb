import { userError } from '../../core/errors.js';
import { formatInstant, MINUTE_MS } from '../../core/time.js';
import type { Series } from '../../platform/database.js';
import { SERIES_LIMITS } from './limits.js';

/** Period `i` starts `i` steps after `startMs`. */
export interface Axis {
  startMs: number;
  stepMinutes: number;
  periods: number;
}

/** From `fromMs` up to, but not including, `toMs`. */
export interface Span {
  fromMs: number;
  toMs: number;
}

export type Grid = Pick<Series, 'stepMinutes' | 'offsetMinutes'>;

export function periodStartMs({ startMs, stepMinutes }: Omit<Axis, 'periods'>, period: number): number {
  return startMs + period * stepMinutes * MINUTE_MS;
}

export function spanOf(axis: Axis): Span {
  return { fromMs: axis.startMs, toMs: periodStartMs(axis, axis.periods) };
}

export function offsetMinutesOf(timeMs: number, stepMinutes: number): number {
  return (((timeMs / MINUTE_MS) % stepMinutes) + stepMinutes) % stepMinutes;
}

function axisOn(grid: Grid, { fromMs, toMs }: Span, roundStart: (steps: number) => number): Axis {
  const stepMs = grid.stepMinutes * MINUTE_MS;
  const offsetMs = (grid.offsetMinutes ?? 0) * MINUTE_MS;
  const startMs = offsetMs + roundStart((fromMs - offsetMs) / stepMs) * stepMs;
  return { startMs, stepMinutes: grid.stepMinutes, periods: Math.max(0, Math.ceil((toMs - startMs) / stepMs)) };
}

/** The grid's periods that overlap the span. */
export function axisCovering(grid: Grid, span: Span): Axis {
  return axisOn(grid, span, Math.floor);
}

/** The grid's periods that start in the span, so that adjoining spans share none. */
export function axisWithin(grid: Grid, span: Span): Axis {
  return axisOn(grid, span, Math.ceil);
}

export function checkAxisSize({ key }: Pick<Series, 'key'>, { periods }: Pick<Axis, 'periods'>): void {
  if (periods <= SERIES_LIMITS.periods) return;
  throw userError(
    'LIMIT_EXCEEDED',
    `This spans ${periods} periods of series "${key}", and the limit is ${SERIES_LIMITS.periods}; take it in parts.`,
  );
}

/** Joins spans that lie at most `gapMs` apart, in order of time. */
export function joinSpans(spans: readonly Span[], gapMs: number): Span[] {
  const joined: Span[] = [];
  for (const { fromMs, toMs } of spans.toSorted((a, b) => a.fromMs - b.fromMs)) {
    const last = joined.at(-1);
    if (last && fromMs - last.toMs <= gapMs) last.toMs = Math.max(last.toMs, toMs);
    else joined.push({ fromMs, toMs });
  }
  return joined;
}

/** The span that holds them all. */
export function hullOf(spans: readonly Span[]): Span | null {
  const join = (a: Span, b: Span) => ({ fromMs: Math.min(a.fromMs, b.fromMs), toMs: Math.max(a.toMs, b.toMs) });
  return spans.length === 0 ? null : spans.reduce(join);
}

/** The parts of the spans that lie in a window. */
export function clipSpans(spans: readonly Span[], { fromMs = -Infinity, toMs = Infinity }: Partial<Span>): Span[] {
  return spans
    .map((span) => ({ fromMs: Math.max(span.fromMs, fromMs), toMs: Math.min(span.toMs, toMs) }))
    .filter((span) => span.fromMs < span.toMs);
}

export function describeSpan({ fromMs, toMs }: Span): string {
  return `${formatInstant(fromMs)} to ${formatInstant(toMs)}`;
}
