import { closest } from 'fastest-levenshtein';
import { z } from 'zod';
import type { Context } from '../access/context.js';
import { authorize } from '../access/permissions.js';
import { recordEvent } from '../audit/record.js';
import { inWriteTransaction } from '../audit/transaction.js';
import { userError } from '../core/errors.js';
import { keySchema, parseInput, strictObject, textSchema } from '../core/validation.js';
import type { Database, Portfolio, Series } from '../platform/database.js';
import { SERIES_LIMITS, stepMinutesSchema } from './limits.js';

const DETAILS = ['name', 'capacity', 'latitude', 'longitude'] as const;

/** Unit and step are needed to create a series. A detail that is left out stays as it is, and null clears it. */
export const seriesDefinitionShape = {
  key: keySchema,
  unit: textSchema(40).trim().optional(),
  stepMinutes: stepMinutesSchema.optional(),
  name: textSchema(200).min(1).optional(),
  capacity: z.number().positive().max(SERIES_LIMITS.magnitude).nullish(),
  latitude: z.number().min(-90).max(90).nullish(),
  longitude: z.number().min(-180).max(180).nullish(),
};
const definitionSchema = strictObject(seriesDefinitionShape);
export type SeriesDefinition = z.input<typeof definitionSchema>;

type PortfolioRef = Pick<Portfolio, 'id'>;

/** The caller has already checked that the portfolio may be read. */
export async function lookUpSeries(db: Database, portfolioId: string, key: string): Promise<Series | null> {
  if (!keySchema.safeParse(key).success) return null;
  return db.series.findUnique({ where: { portfolioId_key: { portfolioId, key } } });
}

async function suggestKey(db: Database, portfolioId: string, key: string): Promise<string> {
  const keys = (await db.series.findMany({ where: { portfolioId }, select: { key: true } })).map((row) => row.key);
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

function checkSite({ key, latitude, longitude }: Pick<SeriesDefinition, 'key' | 'latitude' | 'longitude'>): void {
  if ((latitude == null) === (longitude == null)) return;
  const field = latitude == null ? 'latitude' : 'longitude';
  throw userError('INVALID_INPUT', `Series "${key}" needs both latitude and longitude, or neither.`, field);
}

async function record(context: Context, series: Series, verb: 'created' | 'updated'): Promise<void> {
  const { key, name, unit, stepMinutes, capacity, latitude, longitude } = series;
  await recordEvent(context, {
    action: `series.${verb}`,
    portfolioId: series.portfolioId,
    subjectType: 'Series',
    subjectId: series.id,
    summary: `Series "${key}" was ${verb}.`,
    details: { key, name, unit, stepMinutes, capacity, latitude, longitude },
  });
}

/** The series with the capacity and site that the log gave it at an audit event, whatever has been set since. */
export async function withDetailsAt(db: Database, series: readonly Series[], sequence?: number): Promise<Series[]> {
  const events = await db.auditEvent.findMany({
    where: { subjectId: { in: series.map(({ id }) => id) }, subjectType: 'Series', sequence: { lte: sequence } },
    select: { subjectId: true, details: true },
    orderBy: { sequence: 'asc' },
  });
  const latest = new Map(events.map(({ subjectId, details }) => [subjectId, details]));
  return series.map((row) => ({ ...row, ...(JSON.parse(latest.get(row.id) ?? '{}') as Partial<Series>) }));
}

async function create(context: Context, portfolioId: string, definition: SeriesDefinition): Promise<Series> {
  const { key, name = key, unit, stepMinutes } = definition;
  if (unit === undefined || stepMinutes === undefined) {
    const nearest = await suggestKey(context.db, portfolioId, key);
    const message = `There is no series "${key}"; give unit and stepMinutes to create it.${nearest}`;
    throw userError('NOT_FOUND', message, unit === undefined ? 'unit' : 'stepMinutes');
  }
  checkSite(definition);
  const series = await context.db.series.create({
    data: { ...definition, portfolioId, name, unit, stepMinutes, createdAt: context.now() },
  });
  await record(context, series, 'created');
  return series;
}

/** Refuses a unit or step other than the series' own. */
export function checkSameMeaning(series: Series, definition: Pick<SeriesDefinition, 'unit' | 'stepMinutes'>): void {
  for (const field of ['unit', 'stepMinutes'] as const) {
    if (definition[field] === undefined || definition[field] === series[field]) continue;
    throw userError(
      'INVALID_INPUT',
      `Series "${series.key}" has ${field} ${JSON.stringify(series[field])}, not ${JSON.stringify(definition[field])}, ` +
        'and that never changes. Convert the values, or use another series.',
      field,
    );
  }
}

async function update(context: Context, series: Series, definition: SeriesDefinition): Promise<Series> {
  checkSameMeaning(series, definition);
  const changed = DETAILS.filter((field) => definition[field] !== undefined && definition[field] !== series[field]);
  if (changed.length === 0) return series;
  const data = Object.fromEntries(changed.map((field) => [field, definition[field]]));
  checkSite({ ...series, ...data });
  const updated = await context.db.series.update({ where: { id: series.id }, data });
  await record(context, updated, 'updated');
  return updated;
}

/** Creates the series, or brings its details up to date. Doing so again changes nothing. */
export async function ensureSeries(
  context: Context,
  portfolio: PortfolioRef,
  input: SeriesDefinition,
): Promise<Series> {
  authorize(context, 'plan', portfolio.id);
  const definition = parseInput(definitionSchema, input);
  return inWriteTransaction(context, async (context) => {
    const series = await lookUpSeries(context.db, portfolio.id, definition.key);
    return series ? update(context, series, definition) : create(context, portfolio.id, definition);
  });
}
