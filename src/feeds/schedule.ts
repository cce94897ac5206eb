import { addDays, dayBounds, localDay, timeOnDayBefore } from '../core/days.js';
import { DAY_MS, MINUTE_MS } from '../core/time.js';
import type { Span } from '../series/index.js';
import { sourceOf, type FeedDefinition } from './definition.js';

const USUAL = {
  url: { everyMinutes: 60, daysBack: 1, daysAhead: 1 },
  folder: { everyMinutes: 1, daysBack: 0, daysAhead: 0 },
  entsoe: { everyMinutes: 15, daysBack: 1, daysAhead: 1 },
  openMeteo: { everyMinutes: 180, daysBack: 0, daysAhead: 2 },
};

/** One request asks for at most this much: with two auctions a day it stays below ENTSO-E's 100 documents a reply. */
const PIECE_DAYS = 31;

/** Null for a feed that runs once a day. */
export function everyMinutesOf(feed: FeedDefinition): number | null {
  return feed.dailyAt ? null : (feed.everyMinutes ?? USUAL[sourceOf(feed)].everyMinutes);
}

/** Intervals count from 00:00 UTC, so that fetches keep to the clock however long each takes. */
export function nextOnSchedule(feed: FeedDefinition, now: Date, timeZone: string): Date {
  const { dailyAt } = feed;
  if (dailyAt) {
    const today = localDay(now.getTime(), timeZone);
    return [1, 2, 3].map((days) => timeOnDayBefore(addDays(today, days), dailyAt, timeZone)).find((at) => at > now)!;
  }
  const everyMs = everyMinutesOf(feed)! * MINUTE_MS;
  return new Date((Math.floor(now.getTime() / everyMs) + 1) * everyMs);
}

/** Doubles from a minute up to the feed's own interval, held between 15 and 60 minutes. */
export function afterBackOff(feed: FeedDefinition, failures: number, now: Date): Date {
  const longestMinutes = Math.min(Math.max(everyMinutesOf(feed) ?? 60, 15), 60);
  return new Date(now.getTime() + Math.min(2 ** (failures - 1), longestMinutes) * MINUTE_MS);
}

export function spanOfDays(fromDay: string, toDay: string, timeZone: string): Span {
  return { fromMs: dayBounds(fromDay, timeZone).startMs, toMs: dayBounds(toDay, timeZone).endMs };
}

export function describeSpan({ fromMs, toMs }: Span, timeZone: string): string {
  return `${localDay(fromMs, timeZone)} to ${localDay(toMs - 1, timeZone)}`;
}

/** The newest part of a span that one request can hold. */
export function lastPiece({ fromMs, toMs }: Span, timeZone: string): Span {
  const firstDay = addDays(localDay(toMs - 1, timeZone), 1 - PIECE_DAYS);
  return { fromMs: Math.max(fromMs, dayBounds(firstDay, timeZone).startMs), toMs };
}

/** The days around today, and back to those of the last success, so that an outage leaves no gap. */
export function spanToFetch(feed: FeedDefinition, now: Date, lastSuccessAt: Date | null, timeZone: string): Span {
  const usual = USUAL[sourceOf(feed)];
  const { daysBack = usual.daysBack, daysAhead = usual.daysAhead } = feed;
  const fromMs = Math.min(now.getTime(), (lastSuccessAt?.getTime() ?? Infinity) + (daysBack > 0 ? DAY_MS : 0));
  const fromDay = addDays(localDay(fromMs, timeZone), -daysBack);
  return spanOfDays(fromDay, addDays(localDay(now.getTime(), timeZone), daysAhead), timeZone);
}
