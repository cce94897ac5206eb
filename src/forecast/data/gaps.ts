import type { Values } from './types.js';
import type { Axis } from './axis.js';
import { spansWhere, type Span } from './spans.js';

/** Weather models publish every six hours at the coarsest. */
const BRIDGED_HOURS = 6;
const HELD_HOURS = 2;

export interface FilledInput {
  values: Float64Array;
  /** Gaps short enough to trust their filling, and the others. */
  shortGaps: Span[];
  longGaps: Span[];
}

/** Draws a line across each gap in an input known ahead, and holds the first and the last value. */
export function fillGaps(given: Float64Array, { perHour }: Pick<Axis, 'perHour'>): FilledInput {
  const filled: FilledInput = { values: given.slice(), shortGaps: [], longGaps: [] };
  for (const [from, to] of spansWhere(given.length, (index) => Number.isNaN(given[index]))) {
    const [before, after] = [given[from - 1], given[to]];
    const [first, last] = [before ?? after ?? NaN, after ?? before ?? NaN];
    for (let index = from; index < to; index++) {
      filled.values[index] = first + ((last - first) * (index - from + 1)) / (to - from + 1);
    }
    const limitHours = before === undefined || after === undefined ? HELD_HOURS : BRIDGED_HOURS;
    (to - from <= limitHours * perHour ? filled.shortGaps : filled.longGaps).push([from, to]);
  }
  return filled;
}

/** Whether an input has, or can be filled to have, a value in each period of a span. */
export function coversSpan(values: Values, stepMinutes: number, [from, to]: Span): boolean {
  const given = new Float64Array(to).map((_, index) => values[index] ?? NaN);
  return fillGaps(given, { perHour: 60 / stepMinutes }).longGaps.every(([, end]) => end <= from);
}
