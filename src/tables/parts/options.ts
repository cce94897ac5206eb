import iconv from 'iconv-lite';
import { z } from 'zod';
import { strictObject, textSchema } from '../../core/validation.js';
import { TABLE_LIMITS } from './limits.js';
import { isZone } from './zone.js';

const columnName = textSchema(500).min(1);
const columnNames = z.array(columnName).max(TABLE_LIMITS.columns);

/** GraphQL spells these choices in capitals, the command line and manifests in lower case. */
function choice<const Values extends readonly [string, ...string[]]>(values: Values) {
  return z.string().toLowerCase().pipe(z.enum(values));
}

export const readOptionsShape = {
  timeZone: z.string().refine(isZone, 'must be a time zone, such as Europe/Berlin, UTC or UTC+01:00').optional(),
  encoding: z
    .string()
    .refine((name) => iconv.encodingExists(name) && !/base64|hex/i.test(name), 'must be an encoding, such as gbk')
    .optional(),
  separator: z
    .string()
    .regex(/^(tab|space|[^"\r\n\p{L}\p{N}])$/u, 'must be one mark, such as ";", or "tab" or "space"')
    .optional(),
  decimal: choice(['point', 'comma']).optional(),
  dateOrder: choice(['dmy', 'mdy', 'ymd']).optional(),
  date: z.iso.date('must be a date, such as 2024-03-14').optional(),
  stamp: choice(['start', 'end']).optional(),
  stepMinutes: z.number().int().min(1).max(10_080).optional(),
  dropSkippedHour: z.boolean().optional(),
  sheet: textSchema(100).optional(),
  table: z.number().int().min(1).optional(),
  headerRow: z.number().int().min(0).optional(),
  timeColumns: columnNames.optional(),
  keyColumns: columnNames.optional(),
  valueColumns: columnNames.optional(),
  knownAtColumn: columnName.optional(),
  unit: textSchema(40).min(1).optional(),
  missing: z
    .array(z.union([textSchema(100), z.number()]))
    .max(50)
    .optional(),
  duplicates: choice(['first', 'last', 'mean']).optional(),
};

/** How to read a table. One schema serves the command line, GraphQL and manifests. */
export const readOptionsSchema = strictObject(readOptionsShape);

export type ReadOptionsInput = z.input<typeof readOptionsSchema>;
export type ReadOptions = z.output<typeof readOptionsSchema>;

/** An option as a message names it, for the command line and for GraphQL or a manifest. */
export function optionName(name: string, value?: string): string {
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return `--${flag}${value === undefined ? '' : ` ${value}`}${flag === name ? '' : ` (${name})`}`;
}
