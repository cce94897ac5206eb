import { addDays, dayBounds, localDay, timeOnDayBefore } from '../core/days.js';
import { MINUTE_MS } from '../core/time.js';

export interface NextFiring {
  /** The day that it dispatches. */
  nextDay: string;
  nextFireAt: Date;
}

export function firingFor(day: string, localTime: string, timeZone: string): NextFiring {
  return { nextDay: day, nextFireAt: timeOnDayBefore(day, localTime, timeZone) };
}

interface Times {
  localTime: string;
  deadline?: string | null;
}

/** The first time after the firing at which the clocks show the deadline; without one, the firing itself. */
export function deadlineFor(day: string, { localTime, deadline }: Times, timeZone: string): Date {
  const isPastMidnight = deadline && deadline < localTime;
  return timeOnDayBefore(isPastMidnight ? addDays(day, 1) : day, deadline ?? localTime, timeZone);
}

/** The first firing whose deadline has not passed, for a day after the one that was last dispatched. */
export function firstFiring(now: Date, times: Times, timeZone: string, lastDay = ''): NextFiring {
  let day = localDay(now.getTime(), timeZone);
  while (deadlineFor(day, times, timeZone) < now || day <= lastDay) day = addDays(day, 1);
  return firingFor(day, times.localTime, timeZone);
}

/** The multiples of an interval, counted from local midnight, at or before `now` and after it. */
export function slotsAround(now: Date, everyMinutes: number, timeZone: string): { last: Date; next: Date } {
  const { startMs, endMs } = dayBounds(localDay(now.getTime(), timeZone), timeZone);
  const everyMs = everyMinutes * MINUTE_MS;
  const lastMs = now.getTime() - ((now.getTime() - startMs) % everyMs);
  // Midnight is left out: a plan from then on would replace the plan of record.
  return { last: new Date(lastMs), next: new Date((lastMs + everyMs < endMs ? lastMs : endMs) + everyMs) };
}
