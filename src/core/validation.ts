import { closest } from 'fastest-levenshtein';
import { IANAZone } from 'luxon';
import { z } from 'zod';
import { UserError, type Problem } from './errors.js';

const MAX_PROBLEMS_SHOWN = 20;

/** An object that refuses unknown fields and names the nearest known one. */
export function strictObject<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys
            .map((key) => `unknown field "${key}"; did you mean "${closest(key, Object.keys(shape))}"?`)
            .join(' ')
        : undefined,
  });
}

/** Text that PostgreSQL can store and give back unchanged. */
export function textSchema(maxLength: number) {
  return z
    .string()
    .max(maxLength)
    .refine((text) => !/[\0\p{Cs}]/u.test(text), 'must not hold a NUL character or half of a surrogate pair');
}

/** The name by which programs refer to a portfolio, scenario, series or asset. */
export const keySchema = textSchema(100)
  .min(1, 'must not be empty')
  .refine((key) => key === key.trim() && !/\p{Cc}/u.test(key), 'must have no control characters or outer spaces')
  .refine((key) => !(key in Object.prototype), 'is a reserved word; choose another key');

export const timeZoneSchema = z
  .string()
  .refine((zone) => IANAZone.isValidZone(zone), 'must be an IANA time zone, such as Europe/Berlin');

/** People write a space for the T of an ISO time. */
export const withIsoSeparator = (text: string) => text.replace(/^(\d{4}-\d\d-\d\d) (?=\d)/, '$1T');

export function formatPath(path: readonly PropertyKey[]): string {
  return path
    .map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`))
    .join('')
    .replace(/^\./, '');
}

/** The key of the innermost keyed object on a path, so that a message names the asset and not only its position. */
function keyOnPath(input: unknown, path: readonly PropertyKey[]): string | undefined {
  let key: string | undefined;
  let node = input;
  for (const step of [...path, 'key']) {
    if (typeof node !== 'object' || node === null) break;
    const fields = node as Record<PropertyKey, unknown>;
    if (node !== input && typeof fields.key === 'string') key = fields.key;
    node = fields[step];
  }
  return key;
}

/** JSON and YAML keep a number in quotes as text, which is easy to miss. */
function describeIssue(issue: z.core.$ZodIssue, input: unknown): string {
  const value = issue.path.reduce((node, step) => (node as Record<PropertyKey, unknown> | null)?.[step], input);
  const wantsNumber =
    issue.code === 'invalid_value' ? issue.values.includes(Number(value)) : /\b(number|int)\b/.test(issue.message);
  const isQuoted = typeof value === 'string' && /^\s*[+-]?\d*\.?\d+(e[+-]?\d+)?\s*$/i.test(value);
  return isQuoted && wantsNumber
    ? `"${value}" is in quotes, which makes it text; write ${value.trim()} without them`
    : issue.message;
}

/** Parses input, or throws a UserError with one problem for each fault, each naming its field. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input, { error: (issue) => (issue.input === undefined ? 'is required' : undefined) });
  if (parsed.success) return parsed.data;
  throw new UserError(
    parsed.error.issues.slice(0, MAX_PROBLEMS_SHOWN).map((issue): Problem => {
      const field = formatPath(issue.path);
      if (field === '') return { code: 'INVALID_INPUT', message: issue.message };
      const key = keyOnPath(input, issue.path);
      return {
        code: 'INVALID_INPUT',
        field,
        message: `${field}${key ? ` ("${key}")` : ''}: ${describeIssue(issue, input)}`,
      };
    }),
  );
}
