import type {
  ForecastModel as EngineModel,
  ForecastOutcome,
  ModelDescription,
  SharedNetworks,
  TrainingReport,
} from '../../forecast/index.js';
import type { Database, Forecast, ForecastModel } from '../../platform/database.js';
import { MINUTE_MS } from '../../core/time.js';
import type { Axis } from '../../series/index.js';
import type { DeratedForecast } from './in-service.js';
import type { ModelSpec } from './spec.js';

/** Weights are large, and only a forecast needs them. */
export const WITHOUT_WEIGHTS = { weights: true, description: true } as const;

export type StoredModel = Omit<ForecastModel, keyof typeof WITHOUT_WEIGHTS>;
export type ForecastValues = Omit<DeratedForecast, 'name'>;

/** What a fleet's model keeps beside the weights that its members share. */
export interface FleetDescription extends Omit<SharedNetworks, 'weights'> {
  members: ModelDescription[];
}

export interface ModelReport extends TrainingReport {
  /** Of a fleet: the members that it serves, and how many values each had. */
  members?: { series: string; periods: number; warnings: string[] }[];
  /** The earlier model of the fleet whose networks it has. */
  networksOf?: { id: string; sequence: number };
}

/** The model that the engine needs for each series of a stored one. */
export async function readEngineModels(db: Database, { id }: StoredModel) {
  const { weights, ...row } = await db.forecastModel.findUniqueOrThrow({ where: { id }, select: WITHOUT_WEIGHTS });
  const description = JSON.parse(row.description) as ModelDescription | FleetDescription;
  if (!('members' in description)) return { modelOf: (): EngineModel => ({ description, weights }) };
  const { members, ...networks } = description;
  const byKey = new Map(members.map((member) => [member.targets[0]!.name, member]));
  return {
    shared: { ...networks, weights },
    modelOf: (series: string): EngineModel => ({ description: byKey.get(series)!, weights }),
  };
}

/** A fleet's texts are long, and each of its forecasts leads to them. */
function parsedOnce<Parsed>(field: 'spec' | 'report'): (model: StoredModel) => Readonly<Parsed> {
  const parsed = new WeakMap<StoredModel, Parsed>();
  return (model) => parsed.get(model) ?? parsed.set(model, JSON.parse(model[field]) as Parsed).get(model)!;
}

export const specOf = parsedOnce<ModelSpec>('spec');
export const reportOf = parsedOnce<ModelReport>('report');

export function valuesOf(forecast: Forecast): ForecastValues {
  return JSON.parse(forecast.values) as ForecastValues;
}

export function axisBetween(start: Date, end: Date, stepMinutes: number): Axis {
  return {
    startMs: start.getTime(),
    stepMinutes,
    periods: (end.getTime() - start.getTime()) / (stepMinutes * MINUTE_MS),
  };
}

export function axisOfForecast({ start, end, stepMinutes }: Forecast): Axis {
  return axisBetween(start, end, stepMinutes);
}

/** A stored forecast as the engine scores it. */
export function issuedOf(forecast: Forecast): Omit<ForecastOutcome, 'actual'> {
  const { issuedAt, start, stepMinutes } = forecast;
  return { issuedAtMs: issuedAt.getTime(), startMs: start.getTime(), stepMinutes, forecast: valuesOf(forecast) };
}

/** For a sentence: `model "wind" version 3`. */
export function describeModel({ name, number }: Pick<ForecastModel, 'name' | 'number'>): string {
  return `model "${name}" version ${number}`;
}
