// What looks like a fault of the sensor is the plant's own behaviour if it recurs or lasts.
import type { Axis } from '../data/axis.js';
import type { TargetKind } from '../data/settings.js';
import { without, type Span } from '../data/spans.js';
import { summarize } from '../data/statistics.js';

/** Of the peak. A sensor that freezes twice hardly does so at one value. */
const SAME_LEVEL = 1e-3;
const FLOOR_QUANTILE = 0.02;
const LASTING_HOURS = { ongoing: 48, ended: 14 * 24 };
const RHYTHM_DAYS = [1, 7, 14];
/** Without a rhythm, a burst is believed only up to this many times the usual peak. */
const MAX_IRREGULAR_BURST = 30;
const LASTING_BURST_HOURS = 3;

/** Whether two periods lie a day, a week or two weeks apart, give or take an hour. */
function inRhythm(first: number, second: number, { perDay, perHour }: Axis): boolean {
  return RHYTHM_DAYS.some((days) => Math.abs(Math.abs(second - first) - days * perDay) <= Math.max(1, perHour));
}

/** For the flat stretches of a series: whether another has the same value, or the same hours of a day or week. */
export function flatRecurs(values: Float64Array, flats: Span[], axis: Axis): (span: Span) => boolean {
  const tolerance = SAME_LEVEL * summarize(values).peak;
  return ([from, to]) =>
    flats.some(
      ([start, end]) =>
        start !== from &&
        (Math.abs(values[start]! - values[from]!) <= tolerance ||
          (inRhythm(from, start, axis) && inRhythm(to, end, axis))),
    );
}

/** Whether a flat stretch lies where a plant rests: at zero, or for a load at the least that it ever draws. */
export function flatRests(values: Float64Array, flats: Span[], kind: TargetKind): (span: Span) => boolean {
  const moving = without(values, flats).filter(Number.isFinite).sort();
  const floor = kind === 'LOAD' ? Math.max(0, moving[Math.floor(FLOOR_QUANTILE * moving.length)] ?? 0) : 0;
  return ([from]) => kind !== 'PRICE' && values[from]! >= 0 && values[from]! <= floor;
}

/** Wind and sun cannot hold an output for days, as a load or a tariff can. */
export function flatLasts(values: Float64Array, kind: TargetKind, axis: Axis): (span: Span) => boolean {
  const last = values.findLastIndex(Number.isFinite);
  return ([from, to]) =>
    (kind === 'LOAD' || kind === 'PRICE') && to - from >= LASTING_HOURS[to > last ? 'ongoing' : 'ended'] * axis.perHour;
}

/** Of the bursts far above a series' usual peak, those that neither recur nor last. */
export function loneBursts(values: Float64Array, spans: Span[], usualPeak: number, axis: Axis): Span[] {
  const bursts = spans.map((span) => ({ span, ...summarize(values.subarray(...span)) }));
  const isReal = (burst: (typeof bursts)[number]) => {
    const alike = bursts.filter((other) => other !== burst && Math.abs(Math.log2(other.mean / burst.mean)) <= 1);
    if (alike.some((other) => inRhythm(burst.span[0], other.span[0], axis))) return true;
    const lasts = burst.count >= Math.max(3, LASTING_BURST_HOURS * axis.perHour);
    return (alike.length >= 2 || lasts) && burst.peak <= MAX_IRREGULAR_BURST * usualPeak;
  };
  return bursts.filter((burst) => !isReal(burst)).map(({ span }) => span);
}
