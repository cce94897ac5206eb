import { DateTime, Settings } from 'luxon';

Settings.defaultLocale = 'en-GB';

export const inZone = (instant: string, zone: string) => DateTime.fromISO(instant, { zone });

/** The zone's short name tells the two hours apart that share a clock time in autumn. */
export const formatTime = (instant: string, zone: string) => inZone(instant, zone).toFormat('yyyy-MM-dd HH:mm ZZZZ');
/** With seconds where it has any, so that two times that differ never read the same. */
export function formatExactTime(instant: string, zone: string): string {
  const time = inZone(instant, zone);
  return time.toFormat(`yyyy-MM-dd HH:mm${time.millisecond ? ':ss.SSS' : time.second ? ':ss' : ''} ZZZZ`);
}
export const formatDay = (day: string) => DateTime.fromISO(day).toFormat('ccc d LLL yyyy');
export const dayOf = (instant: string, zone: string) => inZone(instant, zone).toFormat('yyyy-MM-dd');
/** The last day of a span that ends just before an instant. */
export const lastDayBefore = (end: string, zone: string) => inZone(end, zone).minus(1).toFormat('yyyy-MM-dd');
export const addDays = (day: string, days: number) => inZone(day, 'UTC').plus({ days }).toFormat('yyyy-MM-dd');

/** The instant of a local day's start or of a local time. Undefined for no text, or text that is no time. */
export const instantOf = (local: string | undefined, zone: string) =>
  local ? (inZone(local, zone).toUTC().toISO() ?? undefined) : undefined;

/** From the start of one local day to the end of another. */
export function spanOfDays(fromDay: string | undefined, toDay: string | undefined, zone: string) {
  return { from: instantOf(fromDay, zone), to: instantOf(toDay && addDays(toDay, 1), zone) };
}

export function formatDays(days: readonly string[]): string {
  return days.length === 1 ? days[0]! : `${days.length} days, ${days[0]} to ${days.at(-1)}`;
}
