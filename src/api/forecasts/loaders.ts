import type { Forecast } from '../../platform/database.js';
import { readActuals } from '../../runs/forecasts/actuals.js';
import { listForecasts, listModels, type ListQuery } from '../../runs/forecasts/lists.js';
import { WITHOUT_WEIGHTS } from '../../runs/forecasts/stored.js';
import { defineLoader, defineRowLoader } from '../common/context.js';

export const loadModel = defineRowLoader(
  ({ db }, ids) => db.forecastModel.findMany({ where: { id: { in: ids } }, omit: WITHOUT_WEIGHTS }),
  (model) => model.id,
);

export const loadForecast = defineRowLoader(
  ({ db }, ids) => db.forecast.findMany({ where: { id: { in: ids } } }),
  (forecast) => forecast.id,
);

/** By the latest values. */
export const loadActuals = defineLoader(({ db, now }, forecasts: Forecast[]) =>
  readActuals(db, forecasts, {}, now().getTime()),
);

// Many nodes may lead to one portfolio; its page is then read once.
export const loadModelPage = defineLoader(({ db }, queries: ListQuery[]) =>
  Promise.all(queries.map((query) => listModels(db, query))),
);

export const loadForecastPage = defineLoader(({ db }, queries: ListQuery[]) =>
  Promise.all(queries.map((query) => listForecasts(db, query))),
);
