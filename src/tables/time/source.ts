import type { Cell } from '../parts/grid.js';
import type { Field } from '../layout/layout.js';
import type { DateOrder } from '../cells/date.js';
import type { Stamp } from '../cells/stamp.js';

/** One way to get a row's time, from one column or several. */
export interface TimeSource {
  fields: Field[];
  read(cells: readonly Cell[], order: DateOrder): Stamp | undefined;
  /** It gives days only. */
  isDaily?: boolean;
  /** It numbers intervals, so it gives their starts whatever the header says. */
  givesStarts?: boolean;
  stepMs?: number;
  /** What was assumed, to be said if this source is the one used. */
  warning?: string;
  /** Why this source cannot be used without an option. */
  refusal?: Error;
}

export function timeText(source: TimeSource, cells: readonly Cell[]): string {
  return source.fields
    .map((field) => cells[field.index] ?? '')
    .join(' ')
    .trim();
}
