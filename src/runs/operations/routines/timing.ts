import { DateTime } from 'luxon';
import { z } from 'zod';
import { localDay } from '../../dispatch/horizon.js';

export const localTimeSchema = z
  .string()
  .regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time from 00:00 to 23:59, such as 14:30');

export interface NextFiring {
  /** The day that it dispatches. */
  nextDay: string;
  nextFireAt: Date;
}

export function addDays(day: string, days: number): string {
  return DateTime.fromISO(day, { zone: 'utc' }).plus({ days }).toISODate()!;
}

/** On the day before. A time that the clocks skip moves on by the skip; one that comes twice counts the first time. */
export function firingFor(day: string, localTime: string, timeZone: string): NextFiring {
  const readings = DateTime.fromISO(`${addDays(day, -1)}T${localTime}`, { zone: timeZone }).getPossibleOffsets();
  return { nextDay: day, nextFireAt: new Date(Math.min(...readings.map((time) => time.toMillis()))) };
}

/** The first firing from `now` on, for a day after the one that was last dispatched. */
export function firstFiring(now: Date, localTime: string, timeZone: string, lastDay = ''): NextFiring {
  let firing = firingFor(localDay(now.getTime(), timeZone), localTime, timeZone);
  while (firing.nextFireAt < now || firing.nextDay <= lastDay) {
    firing = firingFor(addDays(firing.nextDay, 1), localTime, timeZone);
  }
  return firing;
}
