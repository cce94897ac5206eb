import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import { ZoneClock } from '../../tables/index.js';
import { periodStartMs, type Axis } from '../store/axis.js';
import type { KnownRule } from './input.js';

function ruleOfPeriod(rule: KnownRule, axis: Axis, portfolioZone: string): (startMs: number) => number {
  const { at, afterMinutes, daysBefore = 0, time = '' } = rule;
  if (at) return () => at.getTime();
  if (afterMinutes !== undefined) return (startMs) => startMs + (axis.stepMinutes + afterMinutes) * MINUTE_MS;
  const clock = new ZoneClock(rule.timeZone ?? portfolioZone);
  const [hour = 0, minute = 0] = time.split(':').map(Number);
  let last = { day: NaN, knownAtMs: NaN };
  return (startMs) => {
    const day = Math.floor((startMs + clock.offsetMs(startMs)) / DAY_MS);
    if (day !== last.day) {
      // At a clock change take the later reading, so that a backtest never sees a value early.
      const wallMs = (day - daysBefore) * DAY_MS + hour * HOUR_MS + minute * MINUTE_MS;
      const knownAtMs = clock.latest(wallMs);
      last = { day, knownAtMs: Number.isNaN(knownAtMs) ? clock.latest(wallMs + HOUR_MS) : knownAtMs };
    }
    return last.knownAtMs;
  };
}

/** When each period's value became known. Where a rule points past now, the value is here already: NaN, for now. */
export function knownTimesByRule(rule: KnownRule, axis: Axis, portfolioZone: string, nowMs: number): Float64Array {
  const knownAt = ruleOfPeriod(rule, axis, portfolioZone);
  const times = new Float64Array(axis.periods);
  for (let period = 0; period < times.length; period++) {
    const knownAtMs = knownAt(periodStartMs(axis, period));
    times[period] = knownAtMs > nowMs && !rule.at ? NaN : knownAtMs;
  }
  return times;
}
