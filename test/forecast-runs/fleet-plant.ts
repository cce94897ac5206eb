import { dispatch, mutate, PLANT } from '../runs/support.js';
import { forecastPlant, hourOf, hours } from './support.js';

export const DAY = '2024-01-21';
export const ASOF = '2024-01-20T12:00:00Z';
const grid = {
  ...PLANT.grid,
  importLimitMw: { constant: 1e4 },
  buyPrice: { constant: 50 },
  sellPrice: { constant: 0 },
};
export const loadOf = (key, forecast = {}) => ({ key, demandMw: { series: key, forecast } });
export const total = (values) => values.reduce((sum, value) => sum + value);
export const ofDay = (valueAt) => hours(hourOf(DAY), hourOf(DAY) + 24, valueAt).values;

const FORECAST = `series { key } mean vendor inServiceShare warnings review { losesToBaseline levelChange { since factor } }
  model { id isFleet isStandIn lender { id } }`;

/** A portfolio of these assets on a grid connection, with shorthands for its series, forecasts and plans. */
export async function fleetPlant(server, assets) {
  const plant = await forecastPlant(server, { days: 0, assets: { grid, ...assets } });
  const { portfolio } = plant;
  return {
    ...plant,
    measure: (series, fromDay, toDay, valueAt, more) =>
      plant.append({ series, ...hours(fromDay * 24, toDay * 24, valueAt), knownAfterMinutes: 0, ...more }),
    foretell: (series, toDay, valueAt, more) =>
      plant.append({ series, ...hours(0, toDay * 24, valueAt), knownAfterMinutes: -48 * 60, ...more }),
    create: (key, more) => mutate(server, 'seriesCreate', { portfolio, key, unit: 'MW', stepMinutes: 60, ...more }),
    /** The forecasts of the scenario, by series. */
    async issue(input) {
      const id = await plant.start('forecast', { scenario: 'base', day: DAY, ...input });
      await server.jobsDone();
      const { run } = await server.query(
        `{ run(id: "${id}") { error { message } ... on ForecastRun { forecasts { ${FORECAST} } } } }`,
      );
      expect(run.error).toBeNull();
      return Object.fromEntries(run.forecasts.map((forecast) => [forecast.series.key, forecast]));
    },
    async plan(input) {
      const run = await dispatch(
        server,
        portfolio,
        { day: DAY, asOf: ASOF, ...input },
        `caseFile inputs { forecast { ${FORECAST} } }`,
      );
      expect(run.error).toBeNull();
      return run;
    },
    async trainings() {
      const text = `{ runs(filter: { portfolio: "${portfolio}", kind: TRAINING }) { nodes { label status } } }`;
      return (await server.query(text)).runs.nodes;
    },
  };
}
