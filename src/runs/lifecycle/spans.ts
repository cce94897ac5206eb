import { DAY_MS, HOUR_MS } from '../../core/time.js';
import { CASE_LIMITS } from '../../dispatch/index.js';
import type { Span } from '../../series/index.js';

const LAST_DAY_MS = Date.parse('2999-12-31');

export function overlap(a: Span, b: Span): boolean {
  return a.fromMs < b.toMs && b.fromMs < a.toMs;
}

/** The shortest span that holds all of these. */
export function hullOf(spans: readonly Span[]): Span {
  return spans.reduce((a, b) => ({ fromMs: Math.min(a.fromMs, b.fromMs), toMs: Math.max(a.toMs, b.toMs) }));
}

/** A Prisma filter for the days of the runs that may overlap a span. A day's margin covers every time zone. */
export function daysAround({ fromMs, toMs }: Span) {
  const dayOf = (timeMs: number) => new Date(Math.min(timeMs, LAST_DAY_MS)).toISOString().slice(0, 10);
  return { gte: dayOf(fromMs - CASE_LIMITS.maxHorizonHours * HOUR_MS - DAY_MS), lte: dayOf(toMs + DAY_MS) };
}
