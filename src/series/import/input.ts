import { z } from 'zod';
import { keySchema, strictObject, textSchema, timeZoneSchema, withIsoSeparator } from '../../core/validation.js';
import { readOptionsSchema, TABLE_LIMITS } from '../../tables/index.js';
import { seriesDefinitionShape } from '../store/catalog.js';
import { instantSchema } from '../store/limits.js';

const TEN_YEARS_MINUTES = 10 * 366 * 1440;

/** GraphQL gives a time as a date; a manifest, a flag or an address gives text. */
export const writtenInstantSchema = z
  .union(
    [
      z.date(),
      z
        .string()
        .overwrite(withIsoSeparator)
        .pipe(z.iso.datetime({ offset: true }))
        .transform((text) => new Date(text)),
    ],
    'must be a time with its offset, such as 2024-03-01T10:00:00Z',
  )
  .pipe(instantSchema);

const knownRuleSchema = strictObject({
  afterMinutes: z.int().min(-TEN_YEARS_MINUTES).max(TEN_YEARS_MINUTES).optional(),
  daysBefore: z.int().min(0).max(366).optional(),
  time: z
    .string()
    .regex(/^([01]?\d|2[0-3]):[0-5]\d$/, 'must be a time of day, such as 10:00')
    .optional(),
  timeZone: timeZoneSchema.optional(),
  at: writtenInstantSchema.optional(),
}).refine(
  ({ afterMinutes, daysBefore, time, timeZone, at }) =>
    [afterMinutes, daysBefore, at].filter((rule) => rule !== undefined).length === 1 &&
    (daysBefore === undefined ? (time ?? timeZone) === undefined : time !== undefined),
  'give one of afterMinutes, at, or daysBefore with time',
);

const { name, capacity, latitude, longitude, tiltDegrees, azimuthDegrees } = seriesDefinitionShape;

const columnSchema = strictObject({
  column: textSchema(1000).min(1),
  series: keySchema.optional(),
  unit: textSchema(40).trim().optional(),
  known: knownRuleSchema.optional(),
  name,
  capacity,
  latitude,
  longitude,
  tiltDegrees,
  azimuthDegrees,
});

/** How a file goes into series. A manifest has these fields for each of its files. */
export const importSettingsShape = {
  options: readOptionsSchema.default({}),
  columns: z.array(columnSchema).min(1).max(TABLE_LIMITS.columns).optional(),
  known: knownRuleSchema.optional(),
  dropAboveCapacity: z.boolean().default(false),
};

export const importSchema = strictObject({
  portfolio: z.string(),
  fileName: textSchema(255).min(1),
  content: z.custom<Uint8Array>((value) => ArrayBuffer.isView(value), 'must be bytes'),
  ...importSettingsShape,
  dryRun: z.boolean().default(false),
  again: z.boolean().default(false),
}).refine(
  ({ options, known, columns = [] }) => !options.knownAtColumn || !(known ?? columns.some((column) => column.known)),
  {
    path: ['known'],
    error: 'give a rule or options.knownAtColumn, not both',
  },
);

export type ImportInput = z.input<typeof importSchema>;
export type ImportRequest = Omit<z.output<typeof importSchema>, 'content'>;
export type ColumnChoice = z.output<typeof columnSchema>;
export type KnownRule = z.output<typeof knownRuleSchema>;
