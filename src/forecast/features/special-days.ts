// Holidays without a holiday calendar: days on which the load dipped, remembered by date or by distance from Easter.
import { median } from 'simple-statistics';
import { clamp } from '../../core/numbers.js';
import { DAY_MS } from '../../core/time.js';
import { indices, summarize } from '../data/statistics.js';
import { weekdayOf, type Axis } from '../data/axis.js';

/** A level is a day's mean load over that of the busy days around it. */
export interface SpecialDays {
  weekdayLevels: number[];
  days: { key: string; year: number; level: number }[];
}

/** Maundy Thursday to Easter Monday, Ascension Day and the Friday after, Whit Monday, Corpus Christi. */
const FROM_EASTER = [-3, -2, -1, 0, 1, 39, 40, 50, 60];
const NOTABLE_DIP = 0.05;
const NEARBY_DAYS = 21;
const LOWEST_SHARE = 0.2;

/** Gauss's rule for the Gregorian calendar, in Lichtenberg's form. */
export function easterDay(year: number): number {
  const century = Math.floor(year / 100);
  const leapCorrection = Math.floor((3 * century + 3) / 4);
  const seed = (19 * (year % 19) + 15 + leapCorrection - Math.floor((8 * century + 13) / 25)) % 30;
  const fullMoon = 21 + seed - Math.floor((seed + Math.floor((year % 19) / 11)) / 29);
  const firstSunday = 7 - ((year + Math.floor(year / 4) + 2 - leapCorrection) % 7);
  return Date.UTC(year, 2, fullMoon + 7 - ((fullMoon - firstSunday) % 7)) / DAY_MS;
}

function identify(day: number): { key: string; year: number } {
  const date = new Date(day * DAY_MS);
  const year = date.getUTCFullYear();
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

export function findSpecialDays(load: Float64Array, axis: Axis): SpecialDays | null {
  const means = dailyMeans(load, axis);
  if (means.size < 330) return null;
  const all = [...means].map(([day, mean]) => {
    const nearby = indices(2 * NEARBY_DAYS + 1).flatMap((offset) => means.get(day + offset - NEARBY_DAYS) ?? []);
    const busy = nearby.sort((a, b) => a - b)[Math.floor(0.7 * nearby.length)]!;
    return { ...identify(day), weekday: weekdayOf(day), level: mean / busy };
  });
  const weekdayLevels = indices(7).map((weekday) =>
    median([1, ...all.filter((day) => day.weekday === weekday).map(({ level }) => level)]),
  );
  const dipped = (day: (typeof all)[number]) => day.level < weekdayLevels[day.weekday]! - NOTABLE_DIP;
  const keys = new Set(all.filter(dipped).map(({ key }) => key));
  // An ordinary Sunday says nothing about whether its date is a holiday; an ordinary working day does.
  const telling = all.filter(
    (day) => keys.has(day.key) && (dipped(day) || weekdayLevels[day.weekday]! > 1 - NOTABLE_DIP),
  );
  return { weekdayLevels, days: telling.map(({ key, year, level }) => ({ key, year, level })) };
}

/**
 * The share of its weekday's load to expect on a day. A forecast goes by other years only, so that training sees no
 * answer; in hindsight a day's own level is known.
 */
export function holidayShare({ weekdayLevels, days }: SpecialDays, day: number, inHindsight: boolean): number {
  const { key, year } = identify(day);
  const all = days.filter((other) => other.key === key);
  const own = inHindsight ? all.find((other) => other.year === year) : undefined;
  const levels = own ? [own.level] : all.filter((other) => other.year !== year).map(({ level }) => level);
  return levels.length === 0 ? 1 : clamp(summarize(levels).mean / weekdayLevels[weekdayOf(day)]!, LOWEST_SHARE, 1);
}

export function holidayShares(special: SpecialDays | null, axis: Axis, inHindsight: boolean): Float64Array {
  let [day, share] = [NaN, 1];
  return new Float64Array(axis.length).map((_, index) => {
    const today = Math.floor(axis.localDay(index));
    if (special && today !== day) [day, share] = [today, holidayShare(special, today, inHindsight)];
    return share;
  });
}

/** Whether the history holds a date twice, so that a network can learn how far one year foretells another. */
export function recurs({ days }: SpecialDays): boolean {
  return new Set(days.map(({ key }) => key)).size < days.length;
}
