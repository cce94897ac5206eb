import { inWriteTransaction, recordEvents } from '../../audit/index.js';
import { contentHash } from '../../core/hash.js';
import { formatInstant } from '../../core/time.js';
import { FORECAST_ENGINE_VERSION, type Forecast as EngineForecast } from '../../forecast/index.js';
import type { Database, Forecast } from '../../platform/database.js';
import { clipSpans, spanOf, type Axis } from '../../series/index.js';
import type { Execution } from '../lifecycle/execution.js';
import { FORECAST_ISSUED, forecastHash } from './content-checks.js';
import type { Dataset, Vantage } from './data.js';
import { derate } from './in-service.js';
import type { Source } from './spec.js';
import type { StoredModel } from './stored.js';

/** What is forecast when, and by which model. */
export interface Issue {
  model: StoredModel;
  vantage: Vantage;
  axis: Axis;
  quantiles: readonly number[];
}

export interface Reading {
  source: Source;
  dataset: Dataset;
  inputHash: string;
}

export interface Computed extends Reading {
  result: EngineForecast;
}

/** `more` is whatever else the forecast depends on. */
export function readingOf(
  { model, vantage, axis, quantiles }: Issue,
  source: Source,
  dataset: Dataset,
  more?: unknown,
): Reading {
  const targets = source.spec.targets.map(({ series, outages = [] }) => [
    series,
    clipSpans(outages, spanOf(dataset.axis)),
  ]);
  const times = [vantage.issuedAtMs, vantage.cutoff.asOf, axis];
  const inputHash = contentHash([
    model.id,
    FORECAST_ENGINE_VERSION,
    times,
    quantiles,
    targets,
    dataset.hash,
    more ?? null,
  ]);
  return { source, dataset, inputHash };
}

export function findForecasts(db: Database, readings: readonly Reading[]): Promise<Forecast[]> {
  return db.forecast.findMany({ where: { inputHash: { in: readings.map(({ inputHash }) => inputHash) } } });
}

function rowsOf({ source, dataset, inputHash, result }: Computed) {
  const derated = result.targets.map((forecast, at) =>
    derate(forecast, source.spec.targets[at]!, dataset, result.startMs),
  );
  const warnings = [...new Set([...result.warnings, ...derated.flatMap(({ warnings }) => warnings)])];
  return derated.map(({ forecast: { name, ...values } }) => ({
    key: name,
    row: { seriesId: source.seriesByKey.get(name)!.id, inputHash, values: JSON.stringify(values), warnings },
  }));
}

/** Returns the forecasts of these readings, which another run may have stored first. */
export async function storeForecasts(
  { context, run }: Execution,
  { model, vantage, axis }: Issue,
  computed: readonly Computed[],
): Promise<Forecast[]> {
  if (computed.length === 0) return [];
  const rows = computed.flatMap(rowsOf);
  const keys = new Map(rows.map(({ key, row }) => [row.seriesId, key]));
  return inWriteTransaction(context, async (context) => {
    const shared = await findForecasts(context.db, computed);
    const taken = new Set(shared.map(({ inputHash }) => inputHash));
    const common = {
      portfolioId: run.portfolioId,
      modelId: model.id,
      runId: run.id,
      issuedAt: new Date(vantage.issuedAtMs),
      asOf: vantage.cutoff.asOf,
      recordedThrough: vantage.cutoff.sequence,
      start: new Date(axis.startMs),
      end: new Date(spanOf(axis).toMs),
      stepMinutes: axis.stepMinutes,
      createdAt: context.now(),
    };
    const data = rows.flatMap(({ row }) => (taken.has(row.inputHash) ? [] : { ...common, ...row }));
    if (data.length === 0) return shared;
    const forecasts = await context.db.forecast.createManyAndReturn({ data });
    await recordEvents(
      context,
      forecasts.map((forecast) => ({
        action: FORECAST_ISSUED,
        portfolioId: run.portfolioId,
        subjectType: 'Forecast',
        subjectId: forecast.id,
        summary: `Forecast series "${keys.get(forecast.seriesId)}" from ${formatInstant(forecast.start)} to ${formatInstant(forecast.end)}.`,
        details: { runId: run.id, modelId: model.id },
        contentHash: forecastHash(forecast),
      })),
    );
    return [...shared, ...forecasts];
  });
}
