import { rowOfEach } from '../../platform/batch-reads.js';
import type { Forecast } from '../../platform/database.js';
import { listForecasts, listModels, readActuals, WITHOUT_WEIGHTS } from '../../runs/index.js';
import { defineImmutableLoader, defineLoader, defineSharedRead, unlessNull } from '../common/context.js';

export const loadModel = unlessNull(
  defineImmutableLoader(
    rowOfEach(
      (db, ids) => db.forecastModel.findMany({ where: { id: { in: ids } }, omit: WITHOUT_WEIGHTS }),
      (model) => model.id,
    ),
  ),
);

export const loadForecast = unlessNull(
  defineImmutableLoader(
    rowOfEach(
      (db, ids) => db.forecast.findMany({ where: { id: { in: ids } } }),
      (forecast) => forecast.id,
    ),
  ),
);

/** By the latest values. */
export const loadActuals = defineLoader(({ db, now }, forecasts: Forecast[]) =>
  readActuals(db, forecasts, {}, now().getTime()),
);

// Many nodes may lead to one portfolio; its page is then read once.
export const loadModelPage = defineSharedRead(listModels);
export const loadForecastPage = defineSharedRead(listForecasts);
