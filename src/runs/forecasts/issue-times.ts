import { DateTime } from 'luxon';
import { dayBounds } from '../../core/days.js';
import { userError } from '../../core/errors.js';
import { HOUR_MS } from '../../core/time.js';
import type { Span } from '../../series/index.js';
import type { BacktestRequest } from './requests.js';

const MAX_ISSUES = 2000;
const MAX_HOURS_FORECAST = 50_000;

type Schedule = Pick<BacktestRequest, 'fromDay' | 'toDay' | 'everyHours' | 'leadHours' | 'horizonHours'>;

/** Forecasts start at local midnight, and then every few hours through the day or every few days. */
function* startTimes({ fromDay, toDay, everyHours }: Schedule, timeZone: string): Generator<number> {
  const last = DateTime.fromISO(toDay, { zone: 'utc' });
  const days = Math.ceil(everyHours / 24);
  for (let day = DateTime.fromISO(fromDay, { zone: 'utc' }); day <= last; day = day.plus({ days })) {
    const { startMs, endMs } = dayBounds(day.toISODate()!, timeZone);
    const strideMs = everyHours < 24 ? everyHours * HOUR_MS : Infinity;
    for (let timeMs = startMs; timeMs < endMs; timeMs += strideMs) yield timeMs;
  }
}

/** The forecasts of a backtest, in order: what each covers and when it is issued. */
export function issuesOf(schedule: Schedule, timeZone: string): { span: Span; asOf: Date }[] {
  const { leadHours, horizonHours, toDay } = schedule;
  const tooMany = (limit: string) =>
    userError('LIMIT_EXCEEDED', `A backtest makes at most ${limit}; take fewer days, or raise everyHours.`, 'toDay');
  const startsMs: number[] = [];
  for (const startMs of startTimes(schedule, timeZone)) {
    if (startsMs.push(startMs) > MAX_ISSUES) throw tooMany(`${MAX_ISSUES} forecasts of a series`);
  }
  if (startsMs.length * (horizonHours ?? 0) > MAX_HOURS_FORECAST)
    throw tooMany(`${MAX_HOURS_FORECAST} hours of forecasts`);
  const { endMs } = dayBounds(toDay, timeZone);
  return startsMs.map((fromMs, position) => ({
    span: { fromMs, toMs: horizonHours ? fromMs + horizonHours * HOUR_MS : (startsMs[position + 1] ?? endMs) },
    asOf: new Date(fromMs - leadHours * HOUR_MS),
  }));
}
