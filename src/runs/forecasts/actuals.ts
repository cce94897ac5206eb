import type { Database, Forecast } from '../../platform/database.js';
import { readResampled, type Cutoff } from '../../series/index.js';
import { periodsEndedBy } from './data.js';
import type { SpecTarget } from './spec.js';
import { axisOfForecast, specOf, valuesOf, WITHOUT_WEIGHTS } from './stored.js';

export interface Actuals {
  target: SpecTarget;
  /** NaN where a period has no value, or has not ended. */
  values: Float64Array;
  /** The same without curtailed periods and outages, which say nothing about a forecast of what was available. */
  scored: Float64Array;
}

/** What happened in the periods of each forecast, as seen from a cut-off. */
export async function readActuals(
  db: Database,
  forecasts: readonly Forecast[],
  cutoff: Cutoff,
  nowMs: number,
): Promise<Actuals[]> {
  const distinct = (ids: string[]) => ({ in: [...new Set(ids)] });
  const models = await db.forecastModel.findMany({
    where: { id: distinct(forecasts.map((forecast) => forecast.modelId)) },
    omit: WITHOUT_WEIGHTS,
  });
  const specs = new Map(models.map((model) => [model.id, specOf(model)]));
  const keys = [...specs.values()].flatMap(({ targets }) =>
    targets.flatMap((target) => [target.series, target.curtailedSeries ?? []].flat()),
  );
  const named = await db.series.findMany({
    where: { portfolioId: distinct(models.map((model) => model.portfolioId)), key: distinct(keys) },
  });
  const subjects = forecasts.map((forecast) => {
    const series = named.find(({ id }) => id === forecast.seriesId)!;
    const target = specs.get(forecast.modelId)!.targets.find((target) => target.series === series.key)!;
    const curtailed = named.find(
      ({ portfolioId, key }) => portfolioId === series.portfolioId && key === target.curtailedSeries,
    );
    return { target, forecast, axis: axisOfForecast(forecast), series: curtailed ? [series, curtailed] : [series] };
  });
  const read = await readResampled(
    db,
    subjects.flatMap(({ axis, series }) => series.map((series) => ({ series, axis, cutoff }))),
  );
  return subjects.map(({ target, forecast, axis, series }) => {
    const [values, curtailed] = read.splice(0, series.length) as [Float64Array, Float64Array?];
    values.fill(NaN, periodsEndedBy(axis, nowMs));
    const { inServiceShare } = valuesOf(forecast);
    const isHeldDown = (period: number) => (curtailed?.[period] ?? 0) > 0 || inServiceShare?.[period] === 0;
    return { target, values, scored: values.map((value, period) => (isHeldDown(period) ? NaN : value)) };
  });
}
