// Values that cannot be measurements become missing, and each kind of finding is told in a warning.
import { SENTINELS } from '../../core/numbers.js';
import { userError } from '../../core/errors.js';
import type { TargetKind } from '../settings.js';
import { summarize } from '../statistics.js';
import type { Axis } from './axis.js';

export type Span = [from: number, to: number];

const STUCK_HOURS = { WIND: 6, PV: 4, LOAD: 12, PRICE: 72 };
/** Calm, night and full output last long, but not this long. */
const RESTING_HOURS = 72;
const STUCK_INPUT_HOURS = 24;
const ABOVE_CAPACITY = 1.2;
const BELOW_ZERO = 0.1;
/** Prices and rain have real spikes; power has none. */
const SPIKE_FACTOR = { power: 5, spiky: 200 };

/** The unbroken stretches of periods for which `holds` is true. */
export function spansWhere(length: number, holds: (index: number) => boolean): Span[] {
  const spans: Span[] = [];
  for (let index = 0; index < length; index++) {
    if (!holds(index)) continue;
    const last = spans.at(-1);
    if (last?.[1] === index) last[1]++;
    else spans.push([index, index + 1]);
  }
  return spans;
}

export function periodsIn(spans: Span[]): number {
  return spans.reduce((count, [from, to]) => count + to - from, 0);
}

function flatSpans(values: Float64Array): Span[] {
  return spansWhere(values.length, (index) => values[index] === values[index - 1]).map(([from, to]) => [from - 1, to]);
}

export class Cleaner {
  constructor(
    private readonly axis: Axis,
    private readonly warnings: string[],
  ) {}

  describe(spans: Span[]): string {
    const count = periodsIn(spans);
    return `${count} period${count === 1 ? ' at' : 's, the first at'} ${this.axis.label(spans[0]![0])}`;
  }

  warn(name: string, finding: string, spans: Span[], outcome: string): void {
    if (spans.length > 0) this.warnings.push(`"${name}" ${finding} in ${this.describe(spans)}; ${outcome}.`);
  }

  discard(name: string, values: Float64Array, finding: string, spans: Span[]): void {
    this.warn(name, finding, spans, 'they count as missing');
    for (const [from, to] of spans) values.fill(NaN, from, to);
  }

  /** A round number such as -999 is a sentinel only if it lies well outside the other values. */
  discardSentinels(name: string, values: Float64Array, kind?: TargetKind): void {
    const suspect = (value: number) => SENTINELS.has(value) && !(kind === 'PRICE' && Math.abs(value) < 100);
    const { min, max } = summarize(values.map((value) => (suspect(value) ? NaN : value)));
    const margin = (max - min) / 4;
    const low = min >= -margin / 25 ? min - margin / 25 : min - margin;
    const outside = (value: number) => suspect(value) && !(value >= low && value <= max + 2 * margin);
    const spans = spansWhere(values.length, (index) => outside(values[index]!));
    if (spans.length > 0) this.discard(name, values, `holds a mark for "no value" (${values[spans[0]![0]]})`, spans);
  }

  /** One wild value would otherwise set the scale of all others. `peak` is a size known to be real. */
  discardSpikes(name: string, values: Float64Array, kind?: TargetKind, peak = 0): void {
    const sizes = values
      .map(Math.abs)
      .filter((size) => size > 0)
      .sort();
    const factor = kind === undefined || kind === 'PRICE' ? SPIKE_FACTOR.spiky : SPIKE_FACTOR.power;
    const limit = factor * Math.max(peak, sizes[Math.floor(0.99 * sizes.length)] ?? 0);
    const spikes = spansWhere(values.length, (index) => Math.abs(values[index]!) > limit);
    this.discard(name, values, `is over ${factor} times its usual peak`, spikes);
  }

  discardImpossible(name: string, values: Float64Array, kind: TargetKind, capacity: number | null): void {
    if (kind === 'PRICE') return;
    const { count, max } = summarize(values);
    const above = spansWhere(values.length, (index) => values[index]! > ABOVE_CAPACITY * (capacity ?? Infinity));
    if (periodsIn(above) > count / 10) {
      const finding = `"${name}" reaches ${max} and is above its capacity of ${capacity} in ${this.describe(above)}`;
      throw userError('INVALID_INPUT', `${finding}. Give the capacity in the unit of the values.`, 'capacity');
    }
    this.discard(name, values, `is far above its capacity of ${capacity}`, above);
    if (kind === 'LOAD') return;
    const below = spansWhere(values.length, (index) => values[index]! < -BELOW_ZERO * Math.max(0, capacity ?? max));
    if (periodsIn(below) > count / 4 && max <= 0) {
      throw userError('INVALID_INPUT', `"${name}" is negative in ${this.describe(below)}. Give output as positive.`);
    }
    this.discard(name, values, 'is far below zero', below);
  }

  /** `peak` is the largest plausible value. */
  discardStuck(name: string, values: Float64Array, kind: TargetKind, peak: number): void {
    const canRest = (value: number) =>
      (kind === 'WIND' || kind === 'PV') && (value <= 0.02 * peak || value >= 0.9 * peak);
    const stuck = flatSpans(values).filter(
      ([from, to]) =>
        to - from >= Math.max(4, (canRest(values[from]!) ? RESTING_HOURS : STUCK_HOURS[kind]) * this.axis.perHour),
    );
    const finding = 'is stuck at one value';
    // A series that is mostly flat may be so by nature, like a tariff.
    if (periodsIn(stuck) <= summarize(values).count / 2) this.discard(name, values, finding, stuck);
    else this.warn(name, finding, stuck, 'that is most of it, so they are taken as real: check the sensor');
  }

  /** Flags and steps are flat by nature, so only an input that usually moves is reported. */
  reportStuckInput(name: string, values: Float64Array): void {
    const flat = flatSpans(values);
    const stuck = flat.filter(([from, to]) => to - from >= STUCK_INPUT_HOURS * this.axis.perHour);
    const moving = summarize(values).count - periodsIn(flat);
    if (moving > periodsIn(flat) / 2) this.warn(name, 'is stuck at one value', stuck, 'check its source');
  }
}
