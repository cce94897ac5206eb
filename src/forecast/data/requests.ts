import { Info } from 'luxon';
import { z } from 'zod';
import { holidayRegionSchema } from './holidays.js';
import { forecastSettingsSchema, quantileLevelsSchema, TARGET_KINDS } from './settings.js';
import type { Values } from './types.js';

export const MAX_HORIZON_DAYS = 366;
const MINUTES_A_DAY = 1440;

const valuesSchema = z.custom<Values>(
  (values) => Array.isArray(values) || ArrayBuffer.isView(values),
  'must be an array of numbers',
);
const inputSchema = z.object({ name: z.string().min(1), values: valuesSchema });

const targetSchema = inputSchema
  .extend({
    kind: z.enum(TARGET_KINDS),
    capacity: z.number().positive().optional(),
    latitude: z.number().min(-90).max(90).optional(),
    longitude: z.number().min(-180).max(180).optional(),
    tiltDegrees: z.number().min(0).max(90).optional(),
    azimuthDegrees: z.number().min(0).max(360).optional(),
    vendorForecast: valuesSchema.optional(),
    curtailed: valuesSchema.optional(),
    outOfService: valuesSchema.optional(),
  })
  .refine(
    (target) => (target.latitude === undefined) === (target.longitude === undefined),
    'needs both latitude and longitude, or neither',
  )
  .refine(
    (target) => (target.tiltDegrees === undefined) === (target.azimuthDegrees === undefined),
    'needs both tilt and azimuth, or neither',
  );

const dataSchema = z
  .object({
    startMs: z.int(),
    stepMinutes: z
      .number()
      .refine(
        (minutes) => Number.isInteger(minutes) && minutes >= 5 && minutes <= 120 && MINUTES_A_DAY % minutes === 0,
        'must be 5 to 120 minutes and divide a day; resample the data',
      ),
    timeZone: z
      .string()
      .refine((zone) => Info.normalizeZone(zone).isValid, 'must be a time zone, such as Europe/Berlin'),
    holidays: holidayRegionSchema.optional(),
    targets: z.array(targetSchema).min(1).max(200),
    knownAhead: z.array(inputSchema).default([]),
    past: z.array(inputSchema).default([]),
  })
  .superRefine(({ targets, knownAhead, past }, context) => {
    const names = [...targets, ...knownAhead, ...past].map(({ name }) => name);
    const twice = names.find((name, at) => names.indexOf(name) < at);
    if (twice !== undefined) context.addIssue(`"${twice}" is named twice; a series is a target or one kind of input`);
  });

export const trainingRequestSchema = z.object({
  data: dataSchema,
  leadHours: z
    .number()
    .min(0)
    .max(24 * MAX_HORIZON_DAYS)
    .default(12),
  horizonHours: z
    .number()
    .positive()
    .max(24 * MAX_HORIZON_DAYS)
    .default(24),
  settings: forecastSettingsSchema.prefault({}),
  seed: z.int(),
});
export type CheckedTrainingRequest = z.output<typeof trainingRequestSchema>;

export const forecastRequestSchema = z.object({
  data: dataSchema,
  issuedAtMs: z.number(),
  startMs: z.int(),
  periods: z.int().min(1),
  quantiles: quantileLevelsSchema.optional(),
  review: z.boolean().default(true),
});
