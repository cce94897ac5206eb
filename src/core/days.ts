import { DateTime } from 'luxon';
import { z } from 'zod';

export const localTimeSchema = z
  .string()
  .regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time from 00:00 to 23:59, such as 14:30');

/** From one local midnight to the next, which is 23 or 25 hours where the clocks change. */
export function dayBounds(day: string, timeZone: string): { startMs: number; endMs: number } {
  const noon = DateTime.fromISO(`${day}T12:00`, { zone: timeZone });
  return { startMs: noon.startOf('day').toMillis(), endMs: noon.plus({ days: 1 }).startOf('day').toMillis() };
}

export function localDay(timeMs: number, timeZone: string): string {
  return DateTime.fromMillis(timeMs, { zone: timeZone }).toISODate()!;
}

export function addDays(day: string, days: number): string {
  return DateTime.fromISO(day, { zone: 'utc' }).plus({ days }).toISODate()!;
}

/** A time that the clocks skip moves on by the skip; one that comes twice counts the first time. */
export function timeOnDayBefore(day: string, localTime: string, timeZone: string): Date {
  const readings = DateTime.fromISO(`${addDays(day, -1)}T${localTime}`, { zone: timeZone }).getPossibleOffsets();
  return new Date(Math.min(...readings.map((time) => time.toMillis())));
}
