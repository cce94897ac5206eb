import { addDays, localDay, timeOnDayBefore } from '../core/days.js';

export interface NextFiring {
  /** The day that it dispatches. */
  nextDay: string;
  nextFireAt: Date;
}

export function firingFor(day: string, localTime: string, timeZone: string): NextFiring {
  return { nextDay: day, nextFireAt: timeOnDayBefore(day, localTime, timeZone) };
}

/** The first firing from `now` on, for a day after the one that was last dispatched. */
export function firstFiring(now: Date, localTime: string, timeZone: string, lastDay = ''): NextFiring {
  let firing = firingFor(localDay(now.getTime(), timeZone), localTime, timeZone);
  while (firing.nextFireAt < now || firing.nextDay <= lastDay) {
    firing = firingFor(addDays(firing.nextDay, 1), localTime, timeZone);
  }
  return firing;
}
