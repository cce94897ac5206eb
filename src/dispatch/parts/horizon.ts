import { MINUTE_MS } from '../../core/time.js';
import { instantMs, type PerPeriodValue } from '../fields/rules.js';
import { periodStart, type TimeAxis } from './calendar.js';
import type { Placing } from './places.js';

/** What every kind may know of a plant beside its own assets. */
export interface Horizon extends Placing {
  periods: number;
  stepHours: number;
  /** Of all loads together; negative where net meters feed in more than the rest draws. */
  demandMw: Float64Array;
  /** To be held by assets that could give more in the period than they do, from their state in the period before. */
  reserveMw: Float64Array;
}

type Outages = readonly { start: string; end: string }[];

export function perPeriodArray(value: PerPeriodValue, periods: number): Float64Array {
  return typeof value === 'number' ? new Float64Array(periods).fill(value) : new Float64Array(value);
}

export function eachPeriod<Value>({ periods }: { periods: number }, make: (period: number) => Value): Value[] {
  const values: Value[] = [];
  for (let t = 0; t < periods; t++) values.push(make(t));
  return values;
}

// Adding 0 turns −0 into 0, which JSON would do anyway; a replay must compare equal before and after storing.
export const plain = (values: Float64Array) => eachPeriod({ periods: values.length }, (t) => values[t]! + 0);

/** Turns a case's fields into one number a period. */
export class Timeline {
  readonly periods: number;
  readonly stepHours: number;
  private startMs: number | undefined;
  private dayOfPeriod: Int32Array | undefined;

  constructor(private readonly axis: TimeAxis & { periods: number }) {
    this.periods = axis.periods;
    this.stepHours = axis.stepMinutes / 60;
  }

  /** 0 in every period that overlaps an outage. */
  values(value: PerPeriodValue = 0, outages: Outages = []): Float64Array {
    const values = perPeriodArray(value, this.periods);
    for (const { start, end } of outages) {
      values.fill(0, Math.floor(this.position(instantMs(start))), Math.ceil(this.position(instantMs(end))));
    }
    return values;
  }

  total(parts: Float64Array[]): Float64Array {
    return this.values().map((_, t) => parts.reduce((sum, part) => sum + part[t]!, 0));
  }

  out(outages?: Outages): Uint8Array {
    return new Uint8Array(this.values(1, outages)).map((available) => 1 - available);
  }

  periodsToCover(hours: number): number {
    return Math.max(0, Math.ceil(hours / this.stepHours - 1e-9));
  }

  /** The calendar day of each period, counted from 0. */
  days(): Int32Array {
    if (this.dayOfPeriod) return this.dayOfPeriod;
    const days = (this.dayOfPeriod = new Int32Array(this.periods));
    for (let [day, t] = [0, 0]; t < this.periods; day++) {
      days.fill(day, t);
      t = Math.ceil(this.position(periodStart(this.axis, t).endOf('day').toMillis() + 1));
    }
    return days;
  }

  /** The first period of the next calendar month, which may lie beyond the horizon. */
  nextMonth(): number {
    return Math.ceil(this.position(periodStart(this.axis, 0).endOf('month').toMillis() + 1));
  }

  private position(timeMs: number): number {
    this.startMs ??= instantMs(this.axis.start);
    return Math.max(0, (timeMs - this.startMs) / (this.axis.stepMinutes * MINUTE_MS));
  }
}

/** V8 gives each object that a spread has extended a shape of its own, which makes loops over many of them several times slower. */
export function inOneShape<Asset extends object>(asset: Asset): Asset {
  return Object.assign({}, asset);
}
