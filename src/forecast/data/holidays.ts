// Public holidays. Their library takes a quarter of a second to load, so it waits until a region is named.
import { createRequire } from 'node:module';
import type Holidays from 'date-holidays';
import { z } from 'zod';
import { DAY_MS } from '../../core/time.js';

interface Regions {
  data: { holidays: Record<string, { states?: object; regions?: object } | undefined> };
}

let Library: typeof Holidays | undefined;
const namesByYear = new Map<string, Map<number, string>>();

/** Must come before `holidayOn`. It cannot be required, since its CommonJS build fails on lunar calendars. */
export async function loadHolidays(users: { holidays?: string }[]): Promise<void> {
  if (users.some(({ holidays }) => holidays)) Library ??= (await import('date-holidays')).default;
}

function isRegion(code: string): boolean {
  if (!/^[A-Z]{2}(-[A-Z0-9]+)?$/.test(code)) return false;
  const [country, state] = code.split('-') as [string, string?];
  const known = (createRequire(import.meta.url)('date-holidays/data') as Regions).data.holidays[country];
  return known !== undefined && (state === undefined || state in (known.states ?? known.regions ?? {}));
}

export const holidayRegionSchema = z
  .string()
  .toUpperCase()
  .refine(isRegion, 'must be the ISO 3166 code of a country or state with known holidays, such as CN, DE or DE-BY');

function holidaysOf(region: string, year: number): Map<number, string> {
  let names = namesByYear.get(`${region} ${year}`);
  if (names) return names;
  names = new Map<number, string>();
  const [country, state = ''] = region.split('-') as [string, string?];
  const calendar = new Library!(country, state, { types: ['public'], timezone: 'UTC' });
  for (const { start, end, name } of calendar.getHolidays(year, 'en')) {
    // A day counts if the holiday covers its morning: some begin the evening before, and some only at noon.
    for (let day = Math.ceil(start.getTime() / DAY_MS - 0.4); (day + 0.4) * DAY_MS < end.getTime(); day++) {
      if (!names.has(day)) names.set(day, name);
    }
  }
  namesByYear.set(`${region} ${year}`, names);
  return names;
}

/** The name of the public holiday on a day since 1970, if it is one. */
export function holidayOn(region: string, day: number): string | undefined {
  const date = new Date(day * DAY_MS);
  const year = date.getUTCFullYear();
  return (
    holidaysOf(region, year).get(day) ?? (date.getUTCMonth() === 0 ? holidaysOf(region, year - 1).get(day) : undefined)
  );
}
