import { DAY_MS } from '../../core/time.js';
import { parseStamp, type Stamp } from './stamp.js';

/** Day 0 of spreadsheets, which count a 29 February 1900 that never was. */
const SERIAL_ZERO_MS = Date.UTC(1899, 11, 30);

export function serialToMs(days: number): number {
  return SERIAL_ZERO_MS + Math.round((days * DAY_MS) / 1000) * 1000;
}

function unix(unitsPerSecond: number) {
  return (value: number): Stamp | undefined => {
    const seconds = value / unitsPerSecond;
    return seconds >= 3e8 && seconds < 4.2e9 ? { wallMs: Math.round(seconds * 1000), offsetMs: 0 } : undefined;
  };
}

/** The ways in which one number can be a time. Compact dates come first, since 2024010100 is also a Unix time in 2034. */
export const NUMERIC_TIMES: readonly ((value: number) => Stamp | undefined)[] = [
  (value) =>
    Number.isInteger(value) && value >= 19e6 && value < 22e12 ? parseStamp(String(value), { order: 'ymd' }) : undefined,
  unix(1),
  unix(1e3),
  unix(1e6),
  unix(1e9),
  (value) => (value >= 25_569 && value < 73_051 ? { wallMs: serialToMs(value) } : undefined),
];
