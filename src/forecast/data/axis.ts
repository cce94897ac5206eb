import { Info } from 'luxon';
import { DAY_MS, formatInstant, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import type { Values } from './types.js';

/** Periods of equal length, counted from zero, and their local times. */
export class Axis {
  readonly stepMs: number;
  readonly perDay: number;
  readonly perHour: number;
  private readonly offsetsMs: Float64Array;

  constructor(
    readonly startMs: number,
    readonly stepMinutes: number,
    readonly length: number,
    timeZone: string,
  ) {
    this.stepMs = stepMinutes * MINUTE_MS;
    this.perDay = DAY_MS / this.stepMs;
    this.perHour = HOUR_MS / this.stepMs;
    this.offsetsMs = new Float64Array(length);
    const zone = Info.normalizeZone(timeZone);
    const offsetAt = (index: number) => zone.offset(this.timeMs(index)) * MINUTE_MS;
    // Asking the zone is slow, so a day is looked at closely only if the clock changes in it.
    for (let from = 0, offset = offsetAt(0); from < length; from += this.perDay) {
      const [to, next] = [from + this.perDay, offsetAt(from + this.perDay)];
      if (offset === next) this.offsetsMs.fill(offset, from, to);
      else for (let index = from; index < to; index++) this.offsetsMs[index] = offsetAt(index);
      offset = next;
    }
  }

  static between(fromMs: number, toMs: number, { stepMinutes, timeZone }: { stepMinutes: number; timeZone: string }) {
    return new Axis(fromMs, stepMinutes, (toMs - fromMs) / (stepMinutes * MINUTE_MS), timeZone);
  }

  timeMs(index: number): number {
    return this.startMs + index * this.stepMs;
  }

  label(index: number): string {
    return formatInstant(this.timeMs(index));
  }

  /** Days since 1970 on the local calendar; the fraction is the time of day. */
  localDay(index: number): number {
    return (this.timeMs(index) + this.offsetsMs[index]!) / DAY_MS;
  }

  /** The last period before `limit` that lies whole cycles before `index`; negative if there is none. */
  sameTimeBefore(index: number, limit: number, cycleDays: number, byLocalClock: boolean): number {
    const cycle = cycleDays * this.perDay;
    for (let earlier = index - Math.max(1, Math.floor((index - limit) / cycle)) * cycle; ; earlier -= cycle) {
      if (earlier < 0) return -1;
      const shift = byLocalClock ? Math.trunc((this.offsetsMs[index]! - this.offsetsMs[earlier]!) / this.stepMs) : 0;
      if (earlier + shift < limit) return earlier + shift;
    }
  }

  /** Copies values that start at `fromMs` onto this axis, up to period `until`. All else is NaN. */
  take(values: Values | undefined, fromMs: number, until = this.length): Float64Array {
    const shift = Math.round((this.startMs - fromMs) / this.stepMs);
    return new Float64Array(this.length).map((_, index) => {
      const value = index < until ? values?.[index + shift] : NaN;
      return Number.isFinite(value) ? value! : NaN;
    });
  }
}

export const SUNDAY = 6;

/** Monday is 0. */
export function weekdayOf(day: number): number {
  return (((Math.floor(day) + 3) % 7) + 7) % 7;
}
