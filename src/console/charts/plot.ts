import type { DateTime } from 'luxon';
import { inZone } from '../text/times.js';

type Values = readonly (number | null)[];

export interface Trace {
  name: string;
  color: string;
  values: Values;
  /** Bars and hatched bars stack. A `step` holds for its period; `dots` is a line with marked points. */
  shape: 'bar' | 'hatched' | 'line' | 'step' | 'dots' | 'band';
  dash?: 'dashed' | 'dotted';
  /** The lower edge of a band. */
  lower?: Values;
  /** Makes the values states at the ends of their periods, and gives the state before the first. */
  initial?: number;
}

export const hasValues = ({ values }: Trace) => values.some((value) => value !== null);

export interface Axis {
  name: string;
  /** What each position is called in tooltips and tables. */
  titles: readonly string[];
  /** Labels for evenly spaced positions, or the positions as numbers. */
  ticks: readonly string[] | { numbers: readonly number[] };
}

export interface Plot {
  unit: string;
  x: Axis;
  traces: readonly Trace[];
  /** Fit the vertical axis to the values, in place of starting at zero. */
  fitted?: boolean;
  max?: number;
  /** For tooltips and tables; by default they follow the size of the values. */
  decimals?: number;
  /** Charts of one group share their pointer. */
  group?: string;
}

/** Short spans label every period, with the zone where a clock time occurs twice. Long ones label each day or month. */
function ticksOf(times: readonly DateTime[], zoneNames: readonly string[]): string[] {
  const days = times.length === 0 ? 0 : times.at(-1)!.diff(times[0]!, 'days').days;
  if (days > 2) {
    const labels = times.map((time) => time.toFormat(days > 100 ? 'LLL yyyy' : 'ccc d LLL'));
    return labels.map((label, index) => (label === labels[index - 1] ? '' : label));
  }
  const clocks = times.map((time) => time.toFormat(days >= 1 ? 'd LLL HH:mm' : 'HH:mm'));
  return clocks.map((clock, index) =>
    clocks.indexOf(clock) === clocks.lastIndexOf(clock) ? clock : `${clock}\n${zoneNames[index]}`,
  );
}

/** Periods by their local start. */
export function timeAxis(starts: readonly string[], zone: string): Axis {
  const times = starts.map((start) => inZone(start, zone));
  // Looking a name up is slow, and a zone has only one or two.
  const names = new Map(
    [...new Map(times.map((time) => [time.offset, time]))].map(([offset, time]) => [offset, time.toFormat('ZZZZ')]),
  );
  const zoneNames = times.map(({ offset }) => names.get(offset)!);
  return {
    name: `Start of period, ${zone}`,
    titles: times.map((time, index) => `${time.toFormat('yyyy-MM-dd HH:mm')} ${zoneNames[index]}`),
    ticks: ticksOf(times, zoneNames),
  };
}

export const labelAxis = (name: string, labels: readonly string[]): Axis => ({ name, titles: labels, ticks: labels });
export const numberAxis = (name: string, values: readonly number[]): Axis => ({
  name,
  titles: values.map((value) => `${name}: ${value}`),
  ticks: { numbers: values },
});
