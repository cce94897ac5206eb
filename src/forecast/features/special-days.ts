// Days on which the load dipped, remembered by their public holiday, by their distance from Easter, or by date.
import { median } from 'simple-statistics';
import { clamp } from '../../core/numbers.js';
import { DAY_MS } from '../../core/time.js';
import { indices, summarize } from '../data/statistics.js';
import { SUNDAY, weekdayOf, type Axis } from '../data/axis.js';
import { holidayOn } from '../data/holidays.js';

/** A level is a day's mean load over that of the busy days around it. */
export interface SpecialDays {
  weekdayLevels: number[];
  days: { key: string; year: number; level: number; isPublic?: true }[];
  /** Whose public holidays name the days. */
  region?: string;
}

/** Maundy Thursday to Easter Monday, Ascension Day and the Friday after, Whit Monday, Corpus Christi. */
const FROM_EASTER = [-3, -2, -1, 0, 1, 39, 40, 50, 60];
const NOTABLE_DIP = 0.05;
const NEARBY_DAYS = 21;
const LOWEST_SHARE = 0.2;
/** Work stops before a holiday of this many days, such as the Chinese New Year, and takes long to start again. */
const FESTIVAL = { days: 3, before: 10, after: 20 };
const YEAR_DAYS = 330;

/** Gauss's rule for the Gregorian calendar, in Lichtenberg's form. */
export function easterDay(year: number): number {
  const century = Math.floor(year / 100);
  const leapCorrection = Math.floor((3 * century + 3) / 4);
  const seed = (19 * (year % 19) + 15 + leapCorrection - Math.floor((8 * century + 13) / 25)) % 30;
  const fullMoon = 21 + seed - Math.floor((seed + Math.floor((year % 19) / 11)) / 29);
  const firstSunday = 7 - ((year + Math.floor(year / 4) + 2 - leapCorrection) % 7);
  return Date.UTC(year, 2, fullMoon + 7 - ((fullMoon - firstSunday) % 7)) / DAY_MS;
}

/** A day by its distance from the first day of a festival: of its own, or else of the nearest. */
function festivalKey(region: string, day: number): string | undefined {
  const own = holidayOn(region, day);
  const offsets = indices(FESTIVAL.before + FESTIVAL.after + 1).map((at) => at - FESTIVAL.before);
  for (const offset of offsets.sort((a, b) => Math.abs(a) - Math.abs(b))) {
    const name = holidayOn(region, day - offset);
    if (!name || (own && own !== name) || holidayOn(region, day - offset - 1) === name) continue;
    if (indices(FESTIVAL.days).every((at) => holidayOn(region, day - offset + at) === name)) return `${name} ${offset}`;
  }
  return own;
}

function identify(day: number, region?: string): { key: string; year: number; isPublic?: true } {
  const date = new Date(day * DAY_MS);
  const year = date.getUTCFullYear();
  const key = region && festivalKey(region, day);
  if (key) return { key, year, ...(holidayOn(region, day) && { isPublic: true }) };
  const fromEaster = day - easterDay(year);
  return { key: FROM_EASTER.includes(fromEaster) ? `easter ${fromEaster}` : date.toISOString().slice(5, 10), year };
}

function dailyMeans(load: Float64Array, axis: Axis): Map<number, number> {
  const means = new Map<number, number>();
  for (let from = 0, to = 1; from < axis.length; to++) {
    const day = Math.floor(axis.localDay(from));
    if (to < axis.length && Math.floor(axis.localDay(to)) === day) continue;
    const { count, mean } = summarize(load.subarray(from, to));
    if (count >= 0.9 * axis.perDay && mean > 0) means.set(day, mean);
    from = to;
  }
  return means;
}

export function findSpecialDays(load: Float64Array, axis: Axis, region?: string): SpecialDays | null {
  const means = dailyMeans(load, axis);
  if (means.size < (region ? 7 : YEAR_DAYS)) return null;
  const all = [...means].map(([day, mean]) => {
    const nearby = indices(2 * NEARBY_DAYS + 1).flatMap((offset) => means.get(day + offset - NEARBY_DAYS) ?? []);
    const busy = nearby.sort((a, b) => a - b)[Math.floor(0.7 * nearby.length)]!;
    return { ...identify(day, region), weekday: weekdayOf(day), level: mean / busy };
  });
  const weekdayLevels = indices(7).map((weekday) => {
    const levels = all.filter((day) => day.weekday === weekday && !day.isPublic).map(({ level }) => level);
    return levels.length === 0 ? 1 : median(levels);
  });
  const dipped = (day: (typeof all)[number]) => day.level < weekdayLevels[day.weekday]! - NOTABLE_DIP;
  const keys = new Set(
    all.filter((day) => day.isPublic ?? (means.size >= YEAR_DAYS && dipped(day))).map(({ key }) => key),
  );
  // An ordinary Sunday says nothing about whether its date is a holiday; an ordinary working day does.
  const telling = all.filter(
    (day) => keys.has(day.key) && (dipped(day) || weekdayLevels[day.weekday]! > 1 - NOTABLE_DIP),
  );
  return { weekdayLevels, days: telling.map(({ weekday: _weekday, ...day }) => day), ...(region && { region }) };
}

/**
 * The share of its weekday's load to expect on a day. A forecast goes by other years only, so that training sees no
 * answer; in hindsight a day's own level is known.
 */
export function holidayShare({ weekdayLevels, days, region }: SpecialDays, day: number, inHindsight: boolean): number {
  const { key, year, isPublic } = identify(day, region);
  const all = days.filter((other) => other.key === key);
  const own = inHindsight ? all.find((other) => other.year === year) : undefined;
  const levels = own ? [own.level] : all.filter((other) => other.year !== year).map(({ level }) => level);
  if (isPublic && levels.length === 0) {
    // A holiday that the history lacks is like its other holidays, and like a Sunday.
    const others = days.filter((other) => other.isPublic && other.key !== key).map(({ level }) => level);
    levels.push(median([weekdayLevels[SUNDAY]!, ...others]));
  }
  return levels.length === 0 ? 1 : clamp(summarize(levels).mean / weekdayLevels[weekdayOf(day)]!, LOWEST_SHARE, 1);
}

function byDay(axis: Axis, valueOn: (day: number) => number): Float64Array {
  let [day, value] = [NaN, NaN];
  return new Float64Array(axis.length).map((_, index) => {
    const today = Math.floor(axis.localDay(index));
    if (today !== day) [day, value] = [today, valueOn(today)];
    return value;
  });
}

export function holidayShares(special: SpecialDays | null, axis: Axis, inHindsight: boolean): Float64Array {
  return byDay(axis, (day) => (special ? holidayShare(special, day, inHindsight) : 1));
}

export function publicHolidays(region: string | undefined, axis: Axis): Float64Array {
  return byDay(axis, (day) => (region && holidayOn(region, day) ? 1 : 0));
}

/** Whether the history holds a date twice, so that a network can learn how far one year foretells another. */
export function recurs({ days }: SpecialDays): boolean {
  return new Set(days.map(({ key }) => key)).size < days.length;
}
