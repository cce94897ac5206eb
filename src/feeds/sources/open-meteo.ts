// Hourly weather forecasts from Open-Meteo, and for a backfill the forecasts that it gave at the time.
import { z } from 'zod';
import { userError } from '../../core/errors.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import { keySchema, strictObject } from '../../core/validation.js';
import type { Database } from '../../platform/database.js';
import { findSeries, type Span } from '../../series/index.js';
import { addressSchema, TOKEN_PLACE, withQuery, type SourceRequest } from './request.js';
import { tokenVariableSchema } from './token.js';

const FORECAST_ADDRESS = 'https://api.open-meteo.com/v1/forecast';
const HISTORY_ADDRESS = 'https://previous-runs-api.open-meteo.com/v1/forecast';

export const USUAL_VARIABLES = ['wind_speed_100m', 'shortwave_radiation', 'cloud_cover', 'temperature_2m'];

/**
 * A plan made in the morning looks up to 40 hours ahead, so day 1 (24 hours) would show it what it could not know.
 * Day 2 is from a model run begun 48 hours or more before its hour; 8 of those are left for the run to be published.
 */
const PAST_RUN = '_previous_day2';
const PAST_RUN_KNOWN = { afterMinutes: -(40 + 1) * 60 };

export const openMeteoSchema = strictObject({
  positionOf: keySchema.optional(),
  latitude: z.number().min(-90).max(90).optional(),
  longitude: z.number().min(-180).max(180).optional(),
  variables: z
    .array(z.string().regex(/^[a-z][a-zA-Z0-9_]{0,50}$/, 'must be an hourly variable, such as wind_speed_100m'))
    .min(1)
    .max(20)
    .refine((names) => new Set(names).size === names.length, 'names a variable twice')
    .default(USUAL_VARIABLES),
  tokenVariable: tokenVariableSchema.optional(),
  address: addressSchema.default(FORECAST_ADDRESS),
  historyAddress: addressSchema.optional(),
}).refine(
  ({ positionOf, latitude, longitude }) =>
    [latitude, longitude].every((degrees) => (degrees === undefined) === (positionOf !== undefined)),
  { path: ['positionOf'], error: 'give either positionOf, or both latitude and longitude' },
);

type OpenMeteoSource = z.output<typeof openMeteoSchema>;

export function weatherSeriesKey(feedKey: string, variable: string): string {
  return `${feedKey}.${variable}`;
}

/** An asset's position is that of the series that drives it. */
export async function findPosition(db: Database, portfolioId: string, source: OpenMeteoSource) {
  const field = 'openMeteo.positionOf';
  const { positionOf } = source;
  const { latitude, longitude } = positionOf ? await findSeries(db, portfolioId, positionOf, field) : source;
  if (latitude != null && longitude != null) return { latitude, longitude };
  const message = `Series "${positionOf}" has no position. Give it a latitude and a longitude, or give them to the feed.`;
  throw userError('INVALID_INPUT', message, field);
}

/** Its 429 names the limit that was reached, and has no Retry-After. */
function banMs(text: string, now: Date): number {
  if (/daily/i.test(text)) return DAY_MS - (now.getTime() % DAY_MS);
  return /hourly/i.test(text) ? HOUR_MS : MINUTE_MS;
}

export function openMeteoRequest(
  feedKey: string,
  source: OpenMeteoSource & { latitude: number; longitude: number },
  span: Span,
  isBackfill: boolean,
): SourceRequest {
  const { address, variables, tokenVariable } = source;
  const historyAddress = source.historyAddress ?? (address === FORECAST_ADDRESS ? HISTORY_ADDRESS : address);
  const columns = variables.map((name) => ({
    column: isBackfill ? name + PAST_RUN : name,
    series: weatherSeriesKey(feedKey, name),
  }));
  const day = (timeMs: number) => new Date(timeMs).toISOString().slice(0, 10);
  return {
    address: withQuery(isBackfill ? historyAddress : address, {
      latitude: String(source.latitude),
      longitude: String(source.longitude),
      hourly: columns.map(({ column }) => column).join(),
      wind_speed_unit: 'ms',
      timezone: 'GMT',
      start_date: day(span.fromMs),
      // The span's end is asked for too: its stamp carries the radiation of the last hour.
      end_date: day(span.toMs),
      ...(tokenVariable && { apikey: TOKEN_PLACE }),
    }),
    tokenVariable,
    settings: { columns, known: isBackfill ? PAST_RUN_KNOWN : undefined },
    banMs,
  };
}
