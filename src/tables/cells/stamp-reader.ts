import { takeDate } from './date.js';
import { parseStamp, type Stamp, type StampStyle } from './stamp.js';

const MAX_TIMES_OF_DAY = 10_000;
const DATE_PART = /^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?=[T ]\d)/;

/** `parseStamp` for a whole column, several times as fast: rows share their date, and days their times of day. */
export function stampReader(style: StampStyle): (text: string) => Stamp | undefined {
  const timesOfDay = new Map<string, { sinceMidnightMs: number; offsetMs?: number }>();
  let date: string | undefined;
  let dayMs = NaN;
  return (text) => {
    const known = date !== undefined && text.startsWith(date) ? timesOfDay.get(text.slice(date.length)) : undefined;
    if (known) return { wallMs: dayMs + known.sinceMidnightMs, offsetMs: known.offsetMs };
    const stamp = parseStamp(text, style);
    // A range's end may hold a date of its own.
    date = stamp && stamp.durationMs === undefined ? DATE_PART.exec(text)?.[0] : undefined;
    if (stamp && date !== undefined) {
      dayMs = takeDate(date, style.order)?.ms ?? NaN;
      if (Number.isNaN(dayMs)) date = undefined;
      else if (timesOfDay.size < MAX_TIMES_OF_DAY)
        timesOfDay.set(text.slice(date.length), { sinceMidnightMs: stamp.wallMs - dayMs, offsetMs: stamp.offsetMs });
    }
    return stamp;
  };
}
