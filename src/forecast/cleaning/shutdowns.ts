// A shutdown is real, but says nothing about the plant while it runs. So it is set apart, and continued while it lasts.
import { median } from 'simple-statistics';
import type { Axis } from '../data/axis.js';
import type { TargetKind } from '../data/settings.js';
import { flatSpans, type Span } from '../data/spans.js';
import { indices, summarize } from '../data/statistics.js';

/** Calm, night and full output last long, but not this long. */
export const RESTING_HOURS = 72;
/** Of the peak: wind or PV output up to this is none. */
export const IDLE_SHARE = 0.02;

const MIN_LOAD_HOURS = 36;
/** A standstill this long is worth a word. */
const FRESH_HOURS = { LOAD: 12, PV: 24, WIND: 24 };
/** A trial run this short does not end a shutdown. */
const TRIAL_HOURS = 3;
const REFERENCE_WEEKS = 3;
/** Shares of the running level: the range within which a load stands still, a clear departure, and standby. */
const STILL_RANGE = 0.15;
const DEPARTURE = 0.25;
const STANDBY = 0.15;

/** The size of a series while it is busy. Unlike its peak, one odd hour does not move it. */
export function runningLevelOf(values: Float64Array): number {
  const { mean, deviation } = summarize(values);
  return Math.abs(mean) + deviation;
}

/** Cuts a series, from its last value backwards, into stretches that each stay within a range. */
function stillSpans(values: Float64Array, range: number): Span[] {
  const spans: Span[] = [];
  let [low, high] = [-Infinity, Infinity];
  for (let index = values.length - 1; index >= 0; index--) {
    const value = values[index]!;
    if (Number.isNaN(value)) continue;
    [low, high] = [Math.min(low, value), Math.max(high, value)];
    if (high - low <= range) spans.at(-1)![0] = index;
    else {
      spans.push([index, index + 1]);
      [low, high] = [value, value];
    }
  }
  return spans.reverse();
}

/** The median at a period's time of the week, in the weeks before `from`; NaN if they have none. */
function usualValue(values: Float64Array, from: number, offset: number, axis: Axis): number {
  const earlier = indices(REFERENCE_WEEKS)
    .map((week) => values[axis.sameTimeBefore(from + offset, from - 7 * week * axis.perDay, 7, true)] ?? NaN)
    .filter(Number.isFinite);
  return earlier.length > 0 ? median(earlier) : NaN;
}

/** Where a load stood still although, two days running, the weeks before say otherwise. A weekend is no shutdown. */
function loadShutdowns(load: Float64Array, runningLevel: number, axis: Axis): Span[] {
  const { perDay, perHour } = axis;
  const running = load.slice();
  const first = load.findIndex(Number.isFinite);
  const isShutdown = ([from, to]: Span) => {
    const { count, mean } = summarize(load.subarray(from, to));
    if (count < MIN_LOAD_HOURS * perHour) return false;
    // It may have begun before the data does.
    if (from < first + 7 * perDay && count > 8 * perDay && Math.abs(mean) < STANDBY * runningLevel) return true;
    const departs = indices(Math.min(to - from, 8 * perDay)).map(
      (offset) => Math.abs(usualValue(running, from, offset, axis) - load[from + offset]!) > DEPARTURE * runningLevel,
    );
    return departs.some((today, offset) => today && departs[offset + perDay]);
  };
  const shutdowns: Span[] = [];
  const range = STILL_RANGE * runningLevel;
  for (const span of stillSpans(load, range)) {
    const [from, to] = span;
    const last = shutdowns.at(-1);
    const resumes =
      last && from - last[1] <= TRIAL_HOURS * perHour && Math.abs(load[to - 1]! - load[last[1] - 1]!) <= range / 2;
    if (resumes) last[1] = to;
    else if (isShutdown(span)) shutdowns.push(span);
    else continue;
    running.fill(NaN, from, to);
  }
  return shutdowns;
}

/** Days without output. Gaps do not end them, since some loggers write nothing at night. */
function outages(output: Float64Array, runningLevel: number, { perHour }: Axis): Span[] {
  const known = indices(output.length).filter((index) => Number.isFinite(output[index]));
  const values = Float64Array.from(known, (index) => Math.max(0, output[index]!));
  return flatSpans(values)
    .filter(([from]) => values[from]! <= IDLE_SHARE * runningLevel)
    .map(([from, to]): Span => [known[from]!, known[to - 1]! + 1])
    .filter(([from, to]) => {
      const { count } = summarize(output.subarray(from, to));
      return to - from >= RESTING_HOURS * perHour && count >= (to - from) / 3;
    });
}

export function findShutdowns(values: Float64Array, kind: TargetKind, runningLevel: number, axis: Axis): Span[] {
  if (kind === 'PRICE' || !(runningLevel > 0)) return [];
  return (kind === 'LOAD' ? loadShutdowns : outages)(values, runningLevel, axis);
}

/** Where a standstill began that reaches to the last value and is unlike the weeks before, but too short for a shutdown. */
export function freshStandstill(values: Float64Array, kind: TargetKind, runningLevel: number, axis: Axis) {
  if (kind === 'PRICE' || !(runningLevel > 0)) return undefined;
  const last = values.findLastIndex(Number.isFinite);
  const isIdle = (value: number) => !(value > IDLE_SHARE * runningLevel);
  const from =
    kind === 'LOAD'
      ? (stillSpans(values, STILL_RANGE * runningLevel).at(-1)?.[0] ?? last)
      : values.findLastIndex((value) => !isIdle(value)) + 1;
  const { count, mean } = summarize(values.subarray(from, last + 1));
  if (count < FRESH_HOURS[kind] * axis.perHour) return undefined;
  const departing = indices(last + 1 - from).filter(
    (offset) => usualValue(values, from, offset, axis) - mean > DEPARTURE * runningLevel,
  );
  return kind === 'WIND' || departing.length >= TRIAL_HOURS * axis.perHour ? from : undefined;
}

/** Whether an input, such as a production plan, stands still at an unusual value whenever the plant does. */
export function foretells(input: Float64Array, shutdowns: Span[]): boolean {
  const always = summarize(input);
  const during = summarize(shutdowns.flatMap((span) => [...input.subarray(...span)]));
  return (
    during.count > 0 &&
    during.deviation < always.deviation / 4 &&
    Math.abs(during.mean - always.mean) > always.deviation / 2
  );
}
