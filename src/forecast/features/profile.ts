import type { TargetDescription } from './target-description.js';
import { summarize } from '../data/statistics.js';
import type { Axis } from '../data/axis.js';
import { holidayShares, publicHolidays } from './special-days.js';
import { sunAt, type Sun } from './sun.js';

export type ProfiledTarget = Pick<
  TargetDescription,
  'kind' | 'position' | 'orientation' | 'holidays' | 'mean' | 'peak' | 'specialDays'
>;

const MEMORY_DAYS = 28;
/** Output below this share of the peak is no daylight. */
const DARK_SHARE = 0.001;
/** Sunrise moves at most about this fast outside the polar circles. */
const DAWN_MINUTES_A_DAY = 3;
/** Keeps a PV forecast free to move at dawn, when recent days say "dark". */
const MIN_SHAPE = 0.05;

const highest = (values: number[]) => Math.max(...values);
const average = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const middle = (values: number[]) => (values.length < 3 ? average(values) : values.toSorted((a, b) => a - b)[1]!);

/**
 * What a target's own history says about a period: its usual value and, for PV, its daylight.
 * Every method takes `issue`, the first period not yet observed, and reads nothing from there on.
 */
export class Profile {
  /** For PV with a position. */
  readonly sun?: Sun;
  /** 1 on a public holiday. */
  readonly isHoliday: Float64Array;
  readonly holidayShare: Float64Array;
  /** The actuals as they would have been without holidays. */
  private readonly ordinary: Float64Array;
  /** Load and prices follow the local clock; wind and sun do not. */
  readonly followsClock: boolean;
  private readonly daily?: Float64Array;
  private readonly weekly?: Float64Array;
  private readonly brightest?: Float64Array;

  constructor(
    private readonly target: ProfiledTarget,
    readonly actual: Float64Array,
    private readonly axis: Axis,
  ) {
    const { kind, position } = target;
    this.followsClock = kind === 'LOAD' || kind === 'PRICE';
    this.isHoliday = publicHolidays(target.holidays, axis);
    this.holidayShare = holidayShares(target.specialDays, axis, false);
    this.ordinary = holidayShares(target.specialDays, axis, true).map((share, index) => actual[index]! / share);
    if (kind !== 'WIND') this.daily = this.overCycles(1, 7, average);
    if (kind === 'LOAD') this.weekly = this.overCycles(7, 3, middle);
    if (kind === 'PV') this.brightest = this.overCycles(1, 14, highest);
    if (kind === 'PV' && position) this.sun = sunAt(position, target.orientation, axis);
  }

  /** The last observed period at the same time of the day, or of the week. */
  sameTime(index: number, issue: number, cycleDays = 1): number {
    return this.axis.sameTimeBefore(index, Math.min(index, issue), cycleDays, this.followsClock);
  }

  usual(index: number, issue: number): number {
    const weekly = this.weekly?.[this.sameTime(index, issue, 7)] ?? NaN;
    if (!Number.isNaN(weekly)) return weekly * this.holidayShare[index]!;
    const daily = this.daily?.[this.sameTime(index, issue)] ?? NaN;
    if (!Number.isNaN(daily)) return daily * this.holidayShare[index]!;
    return this.target.kind === 'PV' ? 0 : this.target.mean;
  }

  /** The highest recent PV output at this time of day, as a share of the peak. */
  envelope(index: number, issue: number): number {
    return (this.brightest?.[this.sameTime(index, issue)] ?? 0) / this.target.peak || 0;
  }

  /** The relative size of errors in a period: PV errs most at noon. */
  shape(index: number, issue: number, vendor: number): number {
    if (!this.brightest) return 1;
    return MIN_SHAPE + Math.max(0, this.envelope(index, issue), vendor / this.target.peak || 0);
  }

  isNight(index: number, issue: number, vendor: number): boolean {
    const { brightest, axis, target } = this;
    if (!brightest) return false;
    if (this.sun) return this.sun.isDown[index] === 1;
    const dark = DARK_SHARE * target.peak;
    const sinceIssue = Math.floor((((index - issue) / axis.perDay) * DAWN_MINUTES_A_DAY) / axis.stepMinutes + 0.25);
    // Once the history's dawn is out of date, a vendor knows the night better.
    if (sinceIssue > 0 && vendor <= 0) return true;
    // A vendor is believed about twilight, but not about output in the dead of night.
    const drift = Math.max(sinceIssue, vendor > 0 ? Math.ceil(axis.perHour) : 0);
    for (let near = index - drift; near <= index + drift; near++) {
      const latest = this.sameTime(near, issue);
      const value = brightest[latest] ?? NaN;
      if (Number.isNaN(value) ? !(vendor <= dark) && !this.restsOvernight(latest) : value > dark) return false;
    }
    return true;
  }

  /** Some loggers write nothing at night: a long stretch that never has a value, between two dim ones. */
  private restsOvernight(index: number): boolean {
    const { perDay, perHour } = this.axis;
    const cycle = Array.from({ length: perDay }, (_, back) => this.brightest![index - back] ?? NaN);
    const [dusk, dawn] = [
      cycle.findIndex((value) => !Number.isNaN(value)),
      cycle.findLastIndex((value) => !Number.isNaN(value)),
    ];
    const dim = summarize(cycle).max / 2;
    return dusk + perDay - dawn > 4 * perHour && cycle[dusk]! < dim && cycle[dawn]! < dim;
  }

  /** For each period, a statistic of the last few values at that time of the cycle, its own included. */
  private overCycles(cycleDays: number, wanted: number, statistic: (values: number[]) => number): Float64Array {
    return this.actual.map((_, index) => {
      const found: number[] = [];
      for (let at = index, days = 0; at >= 0 && days < MEMORY_DAYS && found.length < wanted; days += cycleDays) {
        if (!Number.isNaN(this.ordinary[at])) found.push(this.ordinary[at]!);
        at = this.sameTime(at, at, cycleDays);
      }
      return found.length === 0 ? NaN : statistic(found);
    });
  }
}
