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

const DAY_MS = 86_400_000;

/** Periods by their local start. A clock time that occurs twice carries its zone. */
export function timeAxis(starts: readonly string[], zone: string): Axis {
  const times = starts.map((start) => inZone(start, zone));
  const spanMs = (times.at(-1)?.toMillis() ?? 0) - (times[0]?.toMillis() ?? 0);
  const clocks = times.map((time) => time.toFormat('yyyy-MM-dd HH:mm'));
  const format = spanMs > 40 * DAY_MS ? 'd LLL yyyy' : spanMs > 1.1 * DAY_MS ? 'd LLL\nHH:mm' : 'HH:mm';
  const zoneNames = new Map<number, string>();
  const zones = times.map((time) => {
    if (!zoneNames.has(time.offset)) zoneNames.set(time.offset, time.toFormat('ZZZZ'));
    return zoneNames.get(time.offset)!;
  });
  const isDoubled = (clock: string) => format === 'HH:mm' && clocks.indexOf(clock) !== clocks.lastIndexOf(clock);
  return {
    name: `Start of period, ${zone}`,
    titles: clocks.map((clock, index) => `${clock} ${zones[index]}`),
    ticks: times.map((time, index) => time.toFormat(format) + (isDoubled(clocks[index]!) ? `\n${zones[index]}` : '')),
  };
}

export const labelAxis = (name: string, labels: readonly string[]): Axis => ({ name, titles: labels, ticks: labels });
export const numberAxis = (name: string, values: readonly number[]): Axis => ({
  name,
  titles: values.map((value) => `${name}: ${value}`),
  ticks: { numbers: values },
});
