import type { ContentCheck } from '../../audit/index.js';
import { contentHash, sha256 } from '../../core/hash.js';
import { formatInstant } from '../../core/time.js';
import type { Forecast, ForecastModel } from '../../platform/database.js';
import { describeModel } from './stored.js';

// Each hash names its fields, so that a column added later leaves those of older records as they are.

export const MODEL_TRAINED = 'model.trained';
export const FORECAST_ISSUED = 'forecast.issued';

export function modelHash(model: ForecastModel): string {
  const { portfolioId, name, number, targetSeries, runId, sequence, spec, specHash, engineVersion, createdAt } = model;
  const { asOf, recordedThrough, trainedFrom, trainedTo, lastKnownAt, dataHash, description, report } = model;
  return contentHash({
    ...{ portfolioId, name, number, targetSeries, runId, sequence, spec, specHash, engineVersion, createdAt },
    ...{ asOf, recordedThrough, trainedFrom, trainedTo, lastKnownAt, dataHash, description, report },
    weights: sha256(model.weights),
  });
}

export function forecastHash(forecast: Forecast): string {
  const { portfolioId, seriesId, modelId, runId, issuedAt, asOf, recordedThrough, createdAt } = forecast;
  const { start, end, stepMinutes, inputHash, values, warnings } = forecast;
  return contentHash({
    ...{ portfolioId, seriesId, modelId, runId, issuedAt, asOf, recordedThrough, createdAt },
    ...{ start, end, stepMinutes, inputHash, values, warnings },
  });
}

/** A large ensemble has megabytes of weights. */
const MODELS_PER_READ = 10;

export const forecastChecks: ContentCheck[] = [
  {
    action: MODEL_TRAINED,
    table: 'ForecastModel',
    async recompute(db, ids) {
      const checked = [];
      for (let first = 0; first < ids.length; first += MODELS_PER_READ) {
        const models = await db.forecastModel.findMany({
          where: { id: { in: ids.slice(first, first + MODELS_PER_READ) } },
        });
        checked.push(
          ...models.map((model) => ({ id: model.id, contentHash: modelHash(model), label: describeModel(model) })),
        );
      }
      return checked;
    },
  },
  {
    action: FORECAST_ISSUED,
    table: 'Forecast',
    async recompute(db, ids) {
      const forecasts = await db.forecast.findMany({ where: { id: { in: ids } }, include: { series: true } });
      return forecasts.map((forecast) => ({
        id: forecast.id,
        contentHash: forecastHash(forecast),
        label: `forecast of series "${forecast.series.key}" issued at ${formatInstant(forecast.issuedAt)}`,
      }));
    },
  },
];
