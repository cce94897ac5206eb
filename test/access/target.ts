import { createPortfolio } from './support.js';

export const DAY = '2024-06-01';

/** Runs a mutation that must succeed, and returns its payload. */
export async function mutate(client, name, input, selection = '') {
  const inputType = `${name[0].toUpperCase()}${name.slice(1)}Input!`;
  const query = `mutation ($input: ${inputType}) { payload: ${name}(input: $input) { userErrors { message } ${selection} } }`;
  const { payload } = await client.query(query, { input });
  expect(payload.userErrors).toEqual([]);
  return payload;
}

async function startBid(server, bid) {
  const { portfolio, scenario: key } = bid;
  const prices = { portfolio, series: 'price', unit: 'EUR/MWh', stepMinutes: 60, start: '2024-05-01T00:00:00Z' };
  await mutate(server, 'seriesAppend', { ...prices, knownAfterMinutes: 0, values: Array(32 * 24).fill(50) });
  const [limit, price] = [{ constant: 100 }, { series: 'price', forecast: { model: 'PERSISTENCE' } }];
  const grid = { importLimitMw: limit, exportLimitMw: limit, buyPrice: price, sellPrice: price };
  await mutate(server, 'scenarioFork', { portfolio, scenario: 'base', key, assets: { grid } });
  return (await mutate(server, 'bidStart', bid, 'run { id }')).run.id;
}

async function recordAward(server, portfolio) {
  const product = { key: 'sold', direction: 'UP', price: { constant: 1 }, blockHours: 24, sustainHours: 1 };
  const assets = {
    gasUnits: [{ key: 'gas', minMw: 0, maxMw: 1 }],
    reserveProducts: [{ ...product, providers: ['gas'] }],
  };
  await mutate(server, 'scenarioFork', { portfolio, scenario: 'base', key: 'reserve', assets });
  const blocks = [{ start: '2024-07-01T00:00:00Z', end: '2024-07-02T00:00:00Z', awardedMw: 1 }];
  const award = { portfolio, scenario: 'reserve', product: product.key, blocks };
  await mutate(server, 'reserveAwardRecord', award);
  return award;
}

/** A portfolio with one of each kind of thing in it, all finished. Needs a worker. */
export async function fillPortfolio(server, portfolio) {
  await createPortfolio(server, portfolio);
  await mutate(server, 'seriesAppend', {
    ...{ portfolio, series: 'load', unit: 'MW', stepMinutes: 60, start: '2024-05-01T00:00:00Z', knownAfterMinutes: 60 },
    values: Array.from({ length: 33 * 24 }, (_, hour) => 10 + (hour % 24)),
  });
  const dispatch = { portfolio, scenario: 'base', day: DAY, method: 'EXACT' };
  const forecast = { portfolio, targets: [{ series: 'load', kind: 'LOAD' }], settings: { model: 'PERSISTENCE' } };
  const study = { portfolio, scenarios: ['base'], days: [DAY], method: 'EXACT' };
  const startRun = async () => (await mutate(server, 'dispatchStart', dispatch, 'run { id }')).run.id;
  const runIds = [await startRun(), await startRun()];
  const studyId = (await mutate(server, 'studyStart', study, 'study { id }')).study.id;
  const forecastRun = (await mutate(server, 'forecastStart', { ...forecast, day: DAY }, 'run { id }')).run;
  const bid = { portfolio, scenario: 'bidding', day: '2024-06-02', uncertainty: { trajectories: 1 } };
  const bidRunId = await startBid(server, bid);
  await server.jobsDone();
  await mutate(server, 'runPublish', { runId: runIds[0], reason: 'Cheapest' });
  const { run } = await server.query(
    `{ run(id: "${forecastRun.id}") { ... on ForecastRun { forecasts { id } models { id } } } }`,
  );
  const [forecastId, modelId] = [run.forecasts[0].id, run.models[0].id];
  return {
    portfolio,
    dispatch,
    forecast,
    study,
    runIds,
    runId: runIds[0],
    studyId,
    forecastId,
    modelId,
    bid,
    bidRunId,
    award: await recordAward(server, portfolio),
  };
}
