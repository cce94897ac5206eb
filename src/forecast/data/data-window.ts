import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import type { ForecastPeriod } from './types.js';

/** Training refuses fewer days of target values than this. */
export const MIN_HISTORY_DAYS = 7;

/** A forecast reads this far back from its issue time, unless its model states `lookbackDays`. */
export const LOOKBACK_DAYS = 35;

/** With a linear expert: two years and a week. */
export const LINEAR_LOOKBACK_DAYS = 737;

/** The span of data that a forecast reads, on its own grid of periods. More does no harm, and less draws a warning. */
export function dataWindow(
  { stepMinutes, lookbackDays = LOOKBACK_DAYS }: { stepMinutes: number; lookbackDays?: number },
  { issuedAtMs, startMs, periods }: ForecastPeriod,
): { fromMs: number; toMs: number } {
  const stepMs = stepMinutes * MINUTE_MS;
  const before = Math.ceil((Math.max(0, startMs - issuedAtMs) + lookbackDays * DAY_MS) / stepMs);
  return { fromMs: startMs - before * stepMs, toMs: startMs + periods * stepMs };
}
