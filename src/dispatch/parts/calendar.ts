import { DateTime } from 'luxon';
import { MINUTE_MS } from '../../core/time.js';

export interface TimeAxis {
  start: string;
  timeZone?: string;
  stepMinutes: number;
}

/** When a period starts, in the case's time zone or else at the offset of its `start`. */
export function periodStart(axis: TimeAxis, period: number): DateTime {
  const start = DateTime.fromISO(axis.start, axis.timeZone ? { zone: axis.timeZone } : { setZone: true });
  return start.plus(period * axis.stepMinutes * MINUTE_MS);
}

export function periodStartIso(axis: TimeAxis, period: number): string {
  return periodStart(axis, period).toISO({ suppressMilliseconds: true })!;
}

/** For messages: "the period that starts at 02:00 on 2024-01-01 (UTC+00:00)". */
export function describePeriod(axis: TimeAxis, period: number): string {
  const [date, time, offset] = periodStartIso(axis, period).split(/T(\d\d:\d\d)[\d:.]*/);
  return `the period that starts at ${time} on ${date} (UTC${offset === 'Z' ? '' : offset})`;
}
