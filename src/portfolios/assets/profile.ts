import { z } from 'zod';
import { keySchema, strictObject } from '../../core/validation.js';
import { cleaningOffSchema, MODEL_KINDS } from '../../forecast/index.js';
import { isId } from '../../platform/database.js';
import { windowsSchema, type WeeklyProfile } from './weekly.js';

const MAX_FORECAST_INPUTS = 100;
const seriesKeys = z.array(keySchema).max(MAX_FORECAST_INPUTS).default([]);

/** What is wrong with `vendorIsDerated`. A guess would take what is out of service off twice, or not at all. */
export function deratingProblem(given: { vendorSeries?: string; capacitySeries?: string; vendorIsDerated?: boolean }) {
  const applies = given.vendorSeries !== undefined && given.capacitySeries !== undefined;
  if (applies === (given.vendorIsDerated !== undefined)) return null;
  return applies
    ? "must say whether the vendor's forecast already allows for the capacity in service"
    : 'goes only with both vendorSeries and capacitySeries';
}

export const forecastSchema = strictObject({
  model: z.enum(MODEL_KINDS).default('IMPROVED_LSTM'),
  vendorSeries: keySchema.optional(),
  curtailedSeries: keySchema.optional(),
  knownAheadSeries: seriesKeys,
  pastSeries: seriesKeys,
  pinnedModelId: z.string().refine(isId, 'must be the id of a trained model').optional(),
  cleaningOff: cleaningOffSchema,
  capacitySeries: keySchema.optional(),
  vendorIsDerated: z.boolean().optional(),
  linearExpert: z.boolean().optional(),
  ownModel: z.boolean().optional(),
})
  .refine((forecast) => forecast.model !== 'VENDOR' || forecast.vendorSeries !== undefined, {
    path: ['vendorSeries'],
    error: 'is required by the model VENDOR',
  })
  .superRefine((forecast, context) => {
    const message = deratingProblem(forecast);
    if (message) context.addIssue({ code: 'custom', path: ['vendorIsDerated'], message });
  });

export type ProfileForecast = z.output<typeof forecastSchema>;

export interface ConstantProfile {
  constant: number;
}

/** Its value is scale × series + offset. With `forecast`, the series is the history to forecast from. */
export interface SeriesProfile {
  series: string;
  scale: number;
  offset: number;
  actualSeries?: string;
  forecast?: ProfileForecast;
}

/** Where a stored asset takes a number from that a case has for each period. */
export type Profile = ConstantProfile | WeeklyProfile | SeriesProfile;

export function isProfile(value: unknown): value is Profile {
  return (
    typeof value === 'object' && value !== null && ['constant', 'weekly', 'series'].some((source) => source in value)
  );
}

/** A bare number is short for `{ constant }`. */
export function profileSchema(value: z.ZodNumber): z.ZodType<Profile> {
  const fields = strictObject({
    constant: value.optional(),
    weekly: windowsSchema(value).optional(),
    otherwise: value.optional(),
    series: keySchema.optional(),
    scale: z.number().optional(),
    offset: z.number().optional(),
    actualSeries: keySchema.optional(),
    forecast: forecastSchema.optional(),
  });
  return z
    .preprocess((input) => (typeof input === 'number' ? { constant: input } : input), fields)
    .transform(({ constant, weekly, otherwise, series, ...rest }, context): Profile => {
      if (weekly !== undefined || otherwise !== undefined) {
        const isAlone = constant === undefined && series === undefined && Object.keys(rest).length === 0;
        if (weekly !== undefined && otherwise !== undefined && isAlone) return { weekly, otherwise };
        context.addIssue({ code: 'custom', message: 'give weekly together with otherwise, and nothing else' });
        return z.NEVER;
      }
      if (constant === undefined && series !== undefined) {
        return { series, ...rest, scale: rest.scale ?? 1, offset: rest.offset ?? 0 };
      }
      if (constant !== undefined && series === undefined && Object.keys(rest).length === 0) return { constant };
      context.addIssue({ code: 'custom', message: 'give either a constant alone, or a series with its options' });
      return z.NEVER;
    });
}

export function profilesOf(asset: object): [field: string, profile: Profile][] {
  return Object.entries(asset).filter((entry): entry is [string, Profile] => isProfile(entry[1]));
}

/** The keys of all series that a profile reads. */
export function seriesKeysOf(profile: Profile): string[] {
  if (!('series' in profile)) return [];
  const {
    vendorSeries,
    curtailedSeries,
    capacitySeries,
    knownAheadSeries = [],
    pastSeries = [],
  } = profile.forecast ?? {};
  const keys = [
    profile.series,
    profile.actualSeries,
    vendorSeries,
    curtailedSeries,
    capacitySeries,
    ...knownAheadSeries,
    ...pastSeries,
  ];
  return keys.filter((key) => key !== undefined);
}
