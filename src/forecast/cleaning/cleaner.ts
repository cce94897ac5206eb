// Values that cannot be measurements become missing, and each kind of finding is told in a warning.
import { SENTINELS } from '../../core/numbers.js';
import { userError } from '../../core/errors.js';
import type { Axis } from '../data/axis.js';
import type { CleaningRule, TargetKind } from '../data/settings.js';
import { flatSpans, periodsIn, spansWhere, type Span } from '../data/spans.js';
import { summarize } from '../data/statistics.js';
import { flatLasts, flatRecurs, flatRests, loneBursts } from './real-behaviour.js';
import { IDLE_SHARE, RESTING_HOURS } from './shutdowns.js';

export interface Cleaning {
  off: readonly CleaningRule[];
  /** False for models of format 1, which learned without what recurs or lasts, and must go on reading that way. */
  keepsReal: boolean;
}

const STUCK = 'is stuck at one value';
const STUCK_HOURS = { WIND: 6, PV: 4, LOAD: 12, PRICE: 72 };
const STUCK_INPUT_HOURS = 24;
const ABOVE_CAPACITY = 1.2;
const BELOW_ZERO = 0.1;
/** Prices and rain have real spikes; power has none. */
const SPIKE_FACTOR = { power: 5, spiky: 200 };

/** Spares most series a sort: none is a spike if a fiftieth of the values come within the factor of the largest. */
function mayHoldSpikes(values: Float64Array, factor: number, peak: number): boolean {
  const least = summarize(values).peak / factor;
  let large = 0;
  for (const value of values) large += Number(Math.abs(value) > least);
  return peak <= least && large <= values.length / 50 + 1;
}

export class Cleaner {
  constructor(
    private readonly axis: Axis,
    private readonly cleaning: Cleaning,
    private readonly warnings: string[],
  ) {}

  applies(rule: CleaningRule): boolean {
    return !this.cleaning.off.includes(rule);
  }

  describe(spans: Span[]): string {
    const count = periodsIn(spans);
    return `${count} period${count === 1 ? ' at' : 's, the first at'} ${this.axis.label(spans[0]![0])}`;
  }

  warn(name: string, finding: string, spans: Span[], outcome: string): void {
    if (spans.length > 0) this.warnings.push(`"${name}" ${finding} in ${this.describe(spans)}; ${outcome}.`);
  }

  discard(name: string, values: Float64Array, finding: string, spans: Span[], rule?: CleaningRule): void {
    const cure = rule && this.cleaning.keepsReal ? ` (cleaning rule ${rule})` : '';
    this.warn(name, finding, spans, `they count as missing${cure}`);
    for (const [from, to] of spans) values.fill(NaN, from, to);
  }

  /** A round number such as -999 is a sentinel only if it lies well outside the other values. */
  discardSentinels(name: string, values: Float64Array, kind?: TargetKind): void {
    if (!this.applies('SENTINEL')) return;
    const suspect = (value: number) => SENTINELS.has(value) && !(kind === 'PRICE' && Math.abs(value) < 100);
    const { min, max } = summarize(values.map((value) => (suspect(value) ? NaN : value)));
    const margin = (max - min) / 4;
    const low = min >= -margin / 25 ? min - margin / 25 : min - margin;
    const outside = (value: number) => suspect(value) && !(value >= low && value <= max + 2 * margin);
    const spans = spansWhere(values.length, (index) => outside(values[index]!));
    if (spans.length > 0)
      this.discard(name, values, `holds a mark for "no value" (${values[spans[0]![0]]})`, spans, 'SENTINEL');
  }

  /** One wild value would otherwise set the scale of all others. `peak` is a size known to be real. */
  discardSpikes(name: string, values: Float64Array, kind?: TargetKind, peak = 0): void {
    if (!this.applies('SPIKE')) return;
    const factor = kind === undefined || kind === 'PRICE' ? SPIKE_FACTOR.spiky : SPIKE_FACTOR.power;
    if (!mayHoldSpikes(values, factor, peak)) return;
    const sizes = values
      .map(Math.abs)
      .filter((size) => size > 0)
      .sort();
    const usualPeak = Math.max(peak, sizes[Math.floor(0.99 * sizes.length)] ?? 0);
    const bursts = spansWhere(values.length, (index) => Math.abs(values[index]!) > factor * usualPeak);
    const spikes = this.cleaning.keepsReal ? loneBursts(values, bursts, usualPeak, this.axis) : bursts;
    this.discard(name, values, `is over ${factor} times its usual peak`, spikes, 'SPIKE');
  }

  discardImpossible(name: string, values: Float64Array, kind: TargetKind, capacity: number | null): void {
    if (kind === 'PRICE' || !this.applies('OUT_OF_RANGE')) return;
    const { count, max } = summarize(values);
    const above = spansWhere(values.length, (index) => values[index]! > ABOVE_CAPACITY * (capacity ?? Infinity));
    if (periodsIn(above) > count / 10) {
      const finding = `"${name}" reaches ${max} and is above its capacity of ${capacity} in ${this.describe(above)}`;
      throw userError('INVALID_INPUT', `${finding}. Give the capacity in the unit of the values.`, 'capacity');
    }
    this.discard(name, values, `is far above its capacity of ${capacity}`, above, 'OUT_OF_RANGE');
    if (kind === 'LOAD') return;
    const below = spansWhere(values.length, (index) => values[index]! < -BELOW_ZERO * Math.max(0, capacity ?? max));
    if (periodsIn(below) > count / 4 && max <= 0) {
      throw userError('INVALID_INPUT', `"${name}" is negative in ${this.describe(below)}. Give output as positive.`);
    }
    this.discard(name, values, 'is far below zero', below, 'OUT_OF_RANGE');
  }

  /** `peak` is the largest plausible value. */
  discardStuck(name: string, values: Float64Array, kind: TargetKind, peak: number): void {
    if (!this.applies('STUCK')) return;
    const { axis } = this;
    const isOutput = kind === 'WIND' || kind === 'PV';
    const isIdle = ([from]: Span) => isOutput && values[from]! <= IDLE_SHARE * peak;
    const canRest = (span: Span) => isIdle(span) || (isOutput && values[span[0]]! >= 0.9 * peak);
    const flats = flatSpans(values).filter(
      (span) => span[1] - span[0] >= Math.max(4, (canRest(span) ? RESTING_HOURS : STUCK_HOURS[kind]) * axis.perHour),
    );
    let stuck = flats;
    if (this.cleaning.keepsReal && flats.length > 0) {
      const [recurs, rests] = [flatRecurs(values, flats, axis), flatRests(values, flats, kind)];
      const lasts = flatLasts(values, kind, axis);
      const lone = flats.filter((span) => !recurs(span));
      const isReal = (span: Span) => isIdle(span) || rests(span) || lasts(span);
      this.warn(name, STUCK, lone.filter(isReal), 'a plant can do that, so they are taken as real: check the sensor');
      stuck = lone.filter((span) => !isReal(span));
    }
    // A series that is mostly flat may be so by nature, like a tariff.
    if (periodsIn(stuck) <= summarize(values).count / 2) this.discard(name, values, STUCK, stuck, 'STUCK');
    else this.warn(name, STUCK, stuck, 'that is most of it, so they are taken as real: check the sensor');
  }

  /**
   * Flags and steps are flat by nature, so only an input that usually moves is reported. It may rest at an end of its
   * range, as cloud cover does under a clear sky; a forecast of PV may not.
   */
  reportStuckInput(name: string, values: Float64Array, kind?: TargetKind): void {
    if (!this.applies('STUCK')) return;
    const flat = flatSpans(values);
    const { count, min, max } = summarize(values);
    if (count - periodsIn(flat) <= periodsIn(flat) / 2) return;
    const long = flat.filter(([from, to]) => to - from >= STUCK_INPUT_HOURS * this.axis.perHour);
    const recurs = flatRecurs(values, long, this.axis);
    const isReal = (span: Span) => kind !== 'PV' && ([min, max].includes(values[span[0]]!) || recurs(span));
    this.warn(
      name,
      STUCK,
      long.filter((span) => !isReal(span)),
      'check its source',
    );
  }
}
