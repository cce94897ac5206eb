import { z } from 'zod';
import { userError } from '../../core/errors.js';
import { DAY_MS } from '../../core/time.js';
import { enforceLimit } from '../../platform/limits.js';
import { daySchema } from '../lifecycle/fields.js';

/** A list without repeats, which would count a day or a variant twice. */
export function distinctList<Item extends z.ZodType>(item: Item) {
  return z
    .array(item)
    .min(1, 'must not be empty')
    .refine((items) => new Set(items).size === items.length, 'must not name anything twice');
}

export const dayFields = {
  days: distinctList(daySchema).optional(),
  fromDay: daySchema.optional(),
  toDay: daySchema.optional(),
};

/** The days listed, or all from the first to the last, in order. */
export function studyDays({ days, fromDay, toDay }: z.output<z.ZodObject<typeof dayFields>>): string[] {
  if (days && !fromDay && !toDay) return [...days].sort();
  if (days || !fromDay || !toDay)
    throw userError('INVALID_INPUT', 'days: give either days, or fromDay and toDay.', 'days');
  if (toDay < fromDay) throw userError('INVALID_INPUT', 'toDay: must not be before fromDay.', 'toDay');
  const length = (Date.parse(toDay) - Date.parse(fromDay)) / DAY_MS + 1;
  enforceLimit('studyRuns', length, 'toDay');
  return Array.from({ length }, (_, index) =>
    new Date(Date.parse(fromDay) + index * DAY_MS).toISOString().slice(0, 10),
  );
}
