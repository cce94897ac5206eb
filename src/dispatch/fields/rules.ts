import { DateTime } from 'luxon';
import { z } from 'zod';
import { withIsoSeparator } from '../../core/validation.js';

// Far above any real plant, and low enough that doubles still resolve the tolerance of 1e-6 MW.
const MAX_QUANTITY = 1e7;
const MAX_MONEY = 1e10;

/** Power, energy, hours or a rate. */
export const quantity = z.number().min(0, 'must not be negative').max(MAX_QUANTITY);
export const signedQuantity = z.number().min(-MAX_QUANTITY).max(MAX_QUANTITY);
export const price = z.number().min(-MAX_MONEY).max(MAX_MONEY);
export const cost = z.number().min(0, 'must not be negative').max(MAX_MONEY);
export const share = z.number().min(0, 'must be a share from 0 to 1').max(1, 'must be a share from 0 to 1');

export const instant = z
  .string()
  .overwrite(withIsoSeparator)
  .refine(
    (text) => /^\d{4}-\d\d-\d\dT.*(Z|[+-]\d\d:?\d\d)$/.test(text) && DateTime.fromISO(text).isValid,
    'must be an ISO time with its UTC offset, such as 2024-06-01T00:00:00+02:00',
  );

export function instantMs(text: string): number {
  return DateTime.fromISO(text).toMillis();
}

export type PerPeriodValue = number | number[];

/** NaN where anything is not a number. */
function extremesOf(values: unknown[]): number[] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    least = Math.min(least, typeof value === 'number' ? value : NaN);
    most = Math.max(most, typeof value === 'number' ? value : NaN);
  }
  return [least, most];
}

/** A case file's form of a profile. Unlike a union, it reports a bad element by its index. */
export function numberOrArray(value: z.ZodNumber): z.ZodType<PerPeriodValue, PerPeriodValue> {
  const list = z.array(value);
  return z.custom<PerPeriodValue>().superRefine((input: unknown, context) => {
    if (typeof input !== 'number' && !Array.isArray(input)) {
      const message = input === undefined ? 'is required' : 'must be a number, or an array with one number a period';
      context.addIssue({ code: 'custom', message, continue: false });
      return;
    }
    // A rule is a range, so a list of numbers keeps it if its extremes do.
    if (Array.isArray(input) && list.safeParse(extremesOf(input)).success) return;
    const issue = (Array.isArray(input) ? list : value).safeParse(input).error?.issues[0];
    if (issue) context.addIssue({ code: 'custom', path: issue.path, message: issue.message, continue: false });
  });
}

/** Reports a broken rule between fields at the field that is to be changed. */
export function reject(context: z.RefinementCtx, path: PropertyKey | PropertyKey[], message: string): void {
  context.addIssue({ code: 'custom', path: [path].flat(), message });
}
