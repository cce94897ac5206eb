export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** A time for a message: ISO 8601 in UTC, without the parts that are zero. */
export function formatInstant(time: number | Date): string {
  return new Date(time).toISOString().replace(/(:00)?\.000Z$/, 'Z');
}
