import { DAY_MS } from '../../core/time.js';
import type { TargetDescription } from './target-description.js';
import { SUNDAY, weekdayOf, type Axis } from '../data/axis.js';
import type { TargetObservations } from '../cleaning/observations.js';
import { findShutdowns } from '../cleaning/shutdowns.js';
import { without, type Span } from '../data/spans.js';
import { EarlierDays, tamed, withoutSpikes, type Scale } from './earlier-days.js';
import { Profile } from './profile.js';
import { lastKnown, RecentErrors } from './recent-errors.js';

/** The last error is carried into the forecast, and fades at this pace. */
const CARRY_HOURS = 4;
const PERSISTENCE_DAYS = 35;
/** The size of errors on the tamed scale. */
const TAMED_SPREAD = 0.5;

/** The last day before an issue time, on the tamed scale of that time. */
export interface LastDay extends Scale {
  mean: number;
  low: number;
  high: number;
}

/** One period of one target, as seen at an issue time. */
export interface Moment {
  state: TargetState;
  index: number;
  /** The vendor's forecast where it is used, else the usual value. */
  reference: number;
  usual: number;
  usesVendor: boolean;
  envelope: number;
  shape: number;
  recent: RecentErrors;
  /** The last period observed, the last with an error, and the last at this time of day. */
  seen: number;
  latest: number;
  sameTime: number;
  /** Since `latest`. */
  ageHours: number;
  carry: number;
  issue: number;
  /** Only for a target on the tamed scale. */
  lastDay?: LastDay;
  /** A network's output y stands for anchor + unit · y, on the tamed scale if there is one. */
  anchor: number;
  unit: number;
}

/** A target's observations on an axis, with all that is derived from them. */
export class TargetState {
  readonly measured: Float64Array;
  readonly cleaned: Float64Array;
  /** What a model learns from and reads: the cleaned values while the plant ran. */
  readonly actual: Float64Array;
  readonly shutdowns: Span[];
  /** The one that reaches to the last value. */
  readonly shutdown?: Span;
  readonly vendor: Float64Array | null;
  readonly profile: Profile;
  readonly lastKnown: Int32Array;

  readonly weekday: Float64Array;
  /** Days since 1970, on the clock that the target follows. */
  readonly day: Float64Array;

  readonly earlier?: EarlierDays;

  private readonly lastDays = new Map<number, LastDay>();
  private readonly lastMeasured: Int32Array;
  private readonly ownErrors: RecentErrors;
  private readonly vendorErrors?: RecentErrors;

  constructor(
    readonly target: TargetDescription,
    { measured, cleaned, vendor }: TargetObservations,
    readonly axis: Axis,
  ) {
    this.shutdowns = findShutdowns(cleaned, target.kind, target.runningLevel ?? 0, axis);
    const end = cleaned.findLastIndex(Number.isFinite) + 1;
    this.shutdown = this.shutdowns.find(([, to]) => to === end);
    const actual = without(cleaned, this.shutdowns);
    [this.measured, this.cleaned, this.actual, this.vendor] = [measured, cleaned, actual, vendor];
    this.lastMeasured = lastKnown(measured);
    const read = target.usualUnrest ? withoutSpikes(actual, target.usualUnrest, axis.perDay) : actual;
    this.profile = new Profile(target, read, axis);
    this.lastKnown = lastKnown(actual);
    this.ownErrors = new RecentErrors(this.profile, null, target.spread.own, axis);
    if (vendor && target.hasVendorForecast)
      this.vendorErrors = new RecentErrors(this.profile, vendor, target.spread.vendor, axis);
    if (target.usualUnrest) this.earlier = new EarlierDays(read, axis.perDay);
    // A load's usual value allows for holidays; a price's does not.
    const isLikeSunday = (index: number) => target.kind === 'PRICE' && this.profile.isHoliday[index] === 1;
    this.weekday = actual.map((_, index) => (isLikeSunday(index) ? SUNDAY : weekdayOf(axis.localDay(index))));
    this.day = actual.map((_, index) =>
      this.profile.followsClock ? axis.localDay(index) : axis.timeMs(index) / DAY_MS,
    );
  }

  /** Periods before `issue` are seen with their own value, which lets a network read the latest hours in order. */
  moment(index: number, issue: number, allowVendor: boolean): Moment {
    const { profile, target } = this;
    const vendor = allowVendor && this.vendorErrors ? this.vendor![index]! : NaN;
    const usesVendor = !Number.isNaN(vendor);
    const recent = usesVendor ? this.vendorErrors! : this.ownErrors;
    const seen = Math.min(index, issue - 1);
    const latest = recent.lastKnown[seen] ?? -1;
    const ageHours = latest < 0 ? Infinity : (index - latest) / this.axis.perHour;
    const carry = Math.exp(-ageHours / CARRY_HOURS);
    const usual = profile.usual(index, issue);
    const reference = usesVendor ? vendor : usual;
    const shape = profile.shape(index, issue, vendor);
    const spread = shape * (usesVendor ? target.spread.vendor : target.spread.own);
    const lastDay = this.earlier && this.lastDay(this.earlier, issue);
    const anchor = reference + spread * carry * (recent.errors[latest] ?? 0);
    return {
      state: this,
      index,
      issue,
      lastDay,
      reference,
      usual,
      usesVendor,
      shape,
      recent,
      seen,
      latest,
      ageHours,
      carry,
      envelope: profile.envelope(index, issue),
      sameTime: profile.sameTime(index, issue),
      anchor: lastDay ? tamed(anchor, lastDay) : anchor,
      unit: (lastDay ? TAMED_SPREAD : spread) * Math.sqrt(1 - carry * carry),
    };
  }

  /** The same target, had each value been smaller by its period's factor. */
  dividedBy(factors: Float64Array): TargetState {
    const cleaned = this.actual.map((value, index) => value / factors[index]!);
    return new TargetState(this.target, { measured: this.measured, cleaned, vendor: this.vendor }, this.axis);
  }

  isNight(index: number, issue: number): boolean {
    return this.profile.isNight(index, issue, this.vendor?.[index] ?? NaN);
  }

  /** Reads the values as measured, so that no cleaning can flatter a model against its baseline. */
  persistence(index: number, issue: number): number {
    return this.measured[this.repeatedPeriod(index, issue)] ?? (this.isNight(index, issue) ? 0 : NaN);
  }

  /** Wind stays as it was last seen, as does anything for half an hour; the rest repeats its last day or week. */
  repeatedPeriod(index: number, issue: number): number {
    const { kind } = this.target;
    const last = this.lastMeasured[issue - 1] ?? -1;
    if (kind === 'WIND' || (index - last) / this.axis.perHour <= 0.5) return last;
    for (const cycleDays of kind === 'LOAD' ? [7, 1] : [1]) {
      const oldest = Math.max(0, issue - PERSISTENCE_DAYS * this.axis.perDay);
      for (
        let at = this.profile.sameTime(index, issue, cycleDays);
        at >= oldest;
        at = this.profile.sameTime(at, at, cycleDays)
      ) {
        if (!Number.isNaN(this.measured[at])) return at;
      }
    }
    return -1;
  }

  private lastDay(earlier: EarlierDays, issue: number): LastDay {
    let day = this.lastDays.get(issue);
    if (day) return day;
    const scale = earlier.scale(issue, this.target.usualUnrest!);
    const from = issue - this.axis.perDay;
    const values = [earlier.mean(from, issue), ...earlier.range(from, issue)];
    const [mean, low, high] = values.map((value) => tamed(value, scale)) as [number, number, number];
    this.lastDays.set(issue, (day = { ...scale, mean, low, high }));
    return day;
  }
}
