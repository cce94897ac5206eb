import { closest } from 'fastest-levenshtein';
import { v7 as uuidV7 } from 'uuid';
import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { recordEvents, type Change } from '../../audit/index.js';
import { userError } from '../../core/errors.js';
import { keySchema, strictObject, textSchema } from '../../core/validation.js';
import type { Database, Series } from '../../platform/database.js';
import { insertRows } from '../../platform/insert-rows.js';
import { SERIES_LIMITS, stepMinutesSchema } from './limits.js';

/** What forecasts know of the plant behind a series. */
export const SITE_DETAILS = ['capacity', 'latitude', 'longitude', 'tiltDegrees', 'azimuthDegrees'] as const;
const DETAILS = ['name', ...SITE_DETAILS] as const;
const CHANGEABLE = [...DETAILS, 'offsetMinutes', 'finestStepMinutes'] as const;

/** Unit and step are needed to create a series. A detail that is left out stays as it is, and null clears it. */
export const seriesDefinitionShape = {
  key: keySchema,
  unit: textSchema(40).trim().optional(),
  stepMinutes: stepMinutesSchema.optional(),
  name: textSchema(200).min(1).optional(),
  capacity: z.number().positive().max(SERIES_LIMITS.magnitude).nullish(),
  latitude: z.number().min(-90).max(90).nullish(),
  longitude: z.number().min(-180).max(180).nullish(),
  tiltDegrees: z.number().min(0).max(90).nullish(),
  azimuthDegrees: z.number().min(0).max(360).nullish(),
};
export const seriesDefinitionSchema = strictObject(seriesDefinitionShape);
export type SeriesDefinition = z.output<typeof seriesDefinitionSchema>;

/** The caller has already checked that the portfolio may be read. */
export async function lookUpSeries(db: Database, portfolioId: string, key: string): Promise<Series | null> {
  if (!keySchema.safeParse(key).success) return null;
  return db.series.findUnique({ where: { portfolioId_key: { portfolioId, key } } });
}

/** Those of these keys that exist. One document is several times faster to read than a thousand rows. */
export async function lookUpMany(
  db: Database,
  portfolioId: string,
  keys: readonly string[],
): Promise<Map<string, Series>> {
  const [{ rows }] = await db.$queryRaw<[{ rows: string | null }]>`
    SELECT json_agg(s)::text AS "rows" FROM "Series" s
    WHERE "portfolioId" = ${portfolioId}::uuid AND "key" IN (SELECT json_array_elements_text(${JSON.stringify(keys)}::json))`;
  const all = JSON.parse(rows ?? '[]') as Series[];
  for (const series of all) series.createdAt = new Date(series.createdAt);
  return new Map(all.map((series) => [series.key, series]));
}

/** Whether two states of a series differ in anything that can change; null is one that does not exist. */
export function differ(a: Series | null, b: Series | null): boolean {
  return a && b ? CHANGEABLE.some((field) => a[field] !== b[field]) : a !== b;
}

export async function seriesKeys(db: Database, portfolioId: string): Promise<string[]> {
  return (await db.series.findMany({ where: { portfolioId }, select: { key: true } })).map((row) => row.key);
}

async function suggestKey(db: Database, portfolioId: string, key: string): Promise<string> {
  const keys = await seriesKeys(db, portfolioId);
  return keys.length === 0 ? '' : ` The nearest is "${closest(key.slice(0, 100), keys)}".`;
}

/** A series that the input's `field` names. */
export async function findSeries(db: Database, portfolioId: string, key: string, field = 'series'): Promise<Series> {
  const series = await lookUpSeries(db, portfolioId, key);
  if (series) return series;
  throw userError('NOT_FOUND', `There is no series "${key}".${await suggestKey(db, portfolioId, key)}`, field);
}

/** A series that a run needs. `neededBy` names the user, such as `Load "town" (demandMw)`. */
export async function requireSeries(db: Database, portfolioId: string, key: string, neededBy: string): Promise<Series> {
  const series = await lookUpSeries(db, portfolioId, key);
  if (series) return series;
  const nearest = await suggestKey(db, portfolioId, key);
  throw userError(
    'MISSING_DATA',
    `${neededBy} needs series "${key}", which does not exist; append or import it.${nearest}`,
  );
}

const PAIRS = [
  ['latitude', 'longitude'],
  ['tiltDegrees', 'azimuthDegrees'],
] as const;

function checkSite(series: Series): void {
  for (const pair of PAIRS) {
    const missing = pair.filter((field) => series[field] === null);
    if (missing.length !== 1) continue;
    throw userError(
      'INVALID_INPUT',
      `Series "${series.key}" needs both ${pair.join(' and ')}, or neither.`,
      missing[0],
    );
  }
}

/** The series with the capacity, site and finest step that the log gave it at an audit event, whatever has been set since. */
export async function withDetailsAt(db: Database, series: readonly Series[], sequence?: number): Promise<Series[]> {
  const events = await db.auditEvent.findMany({
    where: { subjectId: { in: series.map(({ id }) => id) }, subjectType: 'Series', sequence: { lte: sequence } },
    select: { subjectId: true, details: true },
    orderBy: { sequence: 'asc' },
  });
  const latest = new Map(events.map(({ subjectId, details }) => [subjectId, details]));
  return series.map((row) => ({
    ...row,
    ...{ finestStepMinutes: null, tiltDegrees: null, azimuthDegrees: null },
    ...(JSON.parse(latest.get(row.id) ?? '{}') as Partial<Series>),
  }));
}

/** A series that is not stored yet. It gets its number when it is first needed. */
export async function draftSeries(
  context: Context,
  portfolioId: string,
  definition: SeriesDefinition,
): Promise<Series> {
  const { key, unit, stepMinutes } = definition;
  if (unit === undefined || stepMinutes === undefined) {
    const nearest = await suggestKey(context.db, portfolioId, key);
    const message = `There is no series "${key}"; give unit and stepMinutes to create it.${nearest}`;
    throw userError('NOT_FOUND', message, unit === undefined ? 'unit' : 'stepMinutes');
  }
  const unset = { finestStepMinutes: null, offsetMinutes: null, capacity: null, latitude: null, longitude: null };
  const unoriented = { tiltDegrees: null, azimuthDegrees: null };
  return {
    id: uuidV7(),
    number: 0,
    portfolioId,
    key,
    name: key,
    unit,
    stepMinutes,
    createdAt: context.now(),
    ...unset,
    ...unoriented,
  };
}

/** Brings the details of a draft up to date, and refuses a unit other than its own. */
export function applyDefinition(draft: Series, definition: SeriesDefinition): void {
  if (definition.unit !== undefined && definition.unit !== draft.unit) {
    throw userError(
      'INVALID_INPUT',
      `Series "${draft.key}" has unit ${JSON.stringify(draft.unit)}, not ${JSON.stringify(definition.unit)}, ` +
        'and that never changes. Convert the values, or use another series.',
      'unit',
    );
  }
  for (const field of DETAILS)
    if (definition[field] !== undefined) Object.assign(draft, { [field]: definition[field] });
  checkSite(draft);
}

export interface SeriesEdit {
  /** As it was read; null if it did not exist. */
  stored: Series | null;
  draft: Series;
}

function changeOf({ stored, draft }: SeriesEdit): Change[] {
  const {
    key,
    name,
    unit,
    stepMinutes,
    finestStepMinutes,
    capacity,
    latitude,
    longitude,
    tiltDegrees,
    azimuthDegrees,
  } = draft;
  const hasMoved = stored !== null && stored.finestStepMinutes !== finestStepMinutes;
  if (stored && !hasMoved && DETAILS.every((field) => stored[field] === draft[field])) return [];
  const verb = stored ? 'updated' : 'created';
  const finest = finestStepMinutes === null ? {} : { finestStepMinutes };
  const panels = tiltDegrees === null ? {} : { tiltDegrees, azimuthDegrees };
  return [
    {
      action: `series.${verb}`,
      portfolioId: draft.portfolioId,
      subjectType: 'Series',
      subjectId: draft.id,
      summary: `Series "${key}" ${hasMoved ? `moved to a step of ${finestStepMinutes} minutes` : `was ${verb}`}.`,
      details: { key, name, unit, stepMinutes, ...finest, capacity, latitude, longitude, ...panels },
    },
  ];
}

/** Stores new and changed series with their audit events, inside the caller's write transaction. */
export async function saveSeries(context: Context, edits: readonly SeriesEdit[]): Promise<void> {
  const drafts = (isNew: boolean) => edits.filter(({ stored }) => !stored === isNew).map(({ draft }) => draft);
  await insertRows(context.db, 'Series', drafts(true));
  if (drafts(false).length > 0) {
    await context.db.$executeRaw`
      UPDATE "Series" s SET ("name", "capacity", "latitude", "longitude", "tiltDegrees", "azimuthDegrees",
          "offsetMinutes", "finestStepMinutes")
        = (d."name", d."capacity", d."latitude", d."longitude", d."tiltDegrees", d."azimuthDegrees",
          d."offsetMinutes", d."finestStepMinutes")
      FROM json_populate_recordset(NULL::"Series", ${JSON.stringify(drafts(false))}::json) d WHERE s."id" = d."id"`;
  }
  const changes = edits.flatMap(changeOf);
  if (changes.length > 0) await recordEvents(context, changes);
}
