import { statementsOf } from '../series/support.js';
import { useServer } from '../support/server.js';
import { BY_VENDOR, demandAt, forecastPlant, hourOf, hours, TINY } from './support.js';

const server = useServer({ worker: true, now: '2024-06-01T00:00:00Z', env: { WINDLASS_READ_CACHE_MIB: '0' } });
const day = '2024-02-05';
const ISSUE_HOUR = hourOf('2024-02-04T12:00:00Z');
const END_HOUR = 40 * 24;

/** A day of history, for the requests that are refused. */
let young;
beforeAll(async () => {
  young = await forecastPlant(server, { days: 1 });
  await young.append({ series: 'kilowatts', unit: 'kW', ...hours(0, 1, demandAt) });
});

test('a forecast does not move when all that became known after its issue time is changed', async () => {
  const input = { targets: BY_VENDOR.targets, pastSeries: ['temperature'], settings: TINY, day };
  const forecastAfter = async (change) => {
    const plant = await forecastPlant(server);
    await plant.append({
      series: 'temperature',
      ...hours(0, END_HOUR, (hour) => Math.cos(hour / 9)),
      knownAfterMinutes: 0,
    });
    await change(plant);
    const { mean, quantiles } = await plant.forecast(input);
    return { mean, quantiles };
  };
  const untouched = await forecastAfter(() => {});

  const changedLater = await forecastAfter(async (plant) => {
    for (const series of ['load', 'vendor', 'temperature']) {
      await plant.append({ series, ...hours(0, END_HOUR, () => 999), knownAt: '2024-02-04T12:00:00.001Z' });
    }
    // Even a measurement that claims to have been known before it was made.
    await plant.append({ ...hours(ISSUE_HOUR, END_HOUR, () => 777), knownAt: '2024-01-01T00:00:00Z' });
  });
  expect(changedLater).toEqual(untouched);

  const changedInTime = await forecastAfter((plant) =>
    plant.append({ ...hours(ISSUE_HOUR - 12, ISSUE_HOUR, () => 80), knownAt: '2024-02-04T12:00:00Z' }),
  );
  expect(changedInTime.mean).not.toEqual(untouched.mean);
});

test('an equal forecast is shared, but not after a correction to its inputs', async () => {
  const plant = await forecastPlant(server);
  const { id: modelId } = await plant.train({ ...BY_VENDOR, asOf: '2024-01-20T00:00:00Z' });
  const first = await plant.forecast({ modelId, day });
  await plant.append({
    series: 'vendor',
    ...hours(hourOf(day), hourOf(day) + 1, () => 60),
    knownAt: '2024-02-04T13:00:00Z',
  });
  expect((await plant.forecast({ modelId, day })).id).toBe(first.id);

  await plant.append({
    series: 'vendor',
    ...hours(hourOf(day), hourOf(day) + 1, () => 61),
    knownAt: '2024-02-04T11:00:00Z',
  });
  const corrected = await plant.forecast({ modelId, day });
  expect(corrected.id).not.toBe(first.id);
  expect(corrected.mean[0]).toBeCloseTo(61, 3);
});

test('a forecast is scored as its actuals arrive, without curtailed periods', async () => {
  const plant = await forecastPlant(server, { days: 35 });
  await plant.append({ series: 'held', ...hours(0, 1, () => 0), knownAfterMinutes: 0 });
  const targets = [{ ...BY_VENDOR.targets[0], curtailedSeries: 'held' }];
  const id = await plant.start('forecast', { ...BY_VENDOR, targets, day });
  const read = async () => (await plant.finish('forecast', id)).forecasts[0];
  expect(await read()).toMatchObject({
    issuedAt: '2024-02-04T12:00:00.000Z',
    scores: null,
    actuals: Array(24).fill(null),
  });

  const first = hourOf(day);
  await plant.append(hours(first, first + 3, (hour) => (hour === first ? 0 : demandAt(hour) - 1)));
  await plant.append({ series: 'held', ...hours(first, first + 1, () => 1) });
  const { scores, actuals, quantiles } = await read();
  expect(actuals.slice(0, 4)).toEqual([0, demandAt(first + 1) - 1, demandAt(first + 2) - 1, null]);
  expect(scores.model).toMatchObject({ count: 2, mae: expect.closeTo(3, 3) });
  expect(quantiles.map(({ level }) => level)).toEqual([
    0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99,
  ]);
});

test('several sites share one model, on a step that it can take', async () => {
  const plant = await forecastPlant(server, { days: 0 });
  for (const [series, level] of [
    ['north', 10],
    ['south', 100],
  ]) {
    const values = Array.from({ length: 12 * 288 }, (_, period) => level * (1 + 0.1 * Math.sin(period / 40)));
    await plant.append({ series, start: '2024-01-01T00:00:00Z', stepMinutes: 5, values, knownAfterMinutes: 0 });
  }
  const targets = ['south', 'north'].map((series) => ({ series, kind: 'WIND' }));
  const input = { targets, settings: TINY, start: '2024-01-12T06:00:00Z', horizonHours: 2, quantiles: [0.9, 0.1] };
  const { forecasts } = await plant.run('forecast', input);
  expect(forecasts).toMatchObject(
    targets.map(({ series }) => ({
      series: { key: series },
      stepMinutes: 15,
      quantiles: [{ level: 0.1 }, { level: 0.9 }],
    })),
  );
  expect(forecasts[0].model).toEqual(forecasts[1].model);
  expect(forecasts[0].mean).toHaveLength(8);
  expect(forecasts[0].mean[0]).toBeGreaterThan(3 * forecasts[1].mean[0]);
});

test("a scenario's profiles are forecast once for each series, all or those of some assets", async () => {
  const profile = (series, scale) => ({ series, scale, forecast: { model: 'PERSISTENCE' } });
  const loads = [
    { key: 'town', demandMw: profile('load', 1) },
    { key: 'village', demandMw: profile('load', 0.1) },
    { key: 'mill', demandMw: profile('vendor', 1) },
    { key: 'pump', demandMw: { constant: 1 } },
  ];
  const plant = await forecastPlant(server, { timeZone: 'Europe/Berlin', days: 95, assets: { loads } });
  const all = await plant.run('forecast', { scenario: 'base', day: '2024-03-31' });
  expect(all.forecasts.map(({ series, mean }) => [series.key, mean.length]).sort()).toEqual([
    ['load', 23],
    ['vendor', 23],
  ]);
  expect((await plant.run('forecast', { scenario: 'base', assets: ['mill'], day })).forecasts).toMatchObject([
    { series: { key: 'vendor' } },
  ]);
  expect((await plant.tryStart('forecast', { scenario: 'base', assets: ['pump'], day })).userErrors).toMatchObject([
    { field: 'assets[0]' },
  ]);
});

test('with an asOf after the day, the day itself is still not seen, and the run warns', async () => {
  const plant = await forecastPlant(server, { days: 0 });
  await plant.append(hours(0, END_HOUR, (hour) => (hour < hourOf(day) ? demandAt(hour) : 999)));
  const input = { targets: [{ series: 'load', kind: 'LOAD' }], settings: { model: 'PERSISTENCE' }, day };
  const { mean, issuedAt, warnings } = await plant.forecast({ ...input, asOf: '2024-06-01T00:00:00Z' });
  expect(issuedAt).toBe('2024-02-05T00:00:00.000Z');
  expect(Math.max(...mean)).toBeLessThan(80);
  expect(warnings.join()).toMatch(/asOf .* is after the start/);
});

test('forecasts are listed by series and span, latest issue first, a page at a time', async () => {
  const plant = await forecastPlant(server);
  for (const date of [6, 8, 7, 5]) await plant.forecast({ ...BY_VENDOR, day: `2024-02-0${date}` });
  const filter = { portfolio: plant.portfolio, series: 'load', from: '2024-02-06T00:00:00Z', first: 2 };
  const page = async (after) => (await server.operation('forecast-history', { ...filter, after })).portfolio.forecasts;
  const first = await page();
  const nodes = [...first.nodes, ...(await page(first.pageInfo.endCursor)).nodes];
  expect(nodes.map(({ times }) => times[0].slice(0, 10))).toEqual(['2024-02-08', '2024-02-07', '2024-02-06']);

  const count = (first) => statementsOf(server, () => server.operation('forecast-history', { ...filter, first }));
  expect(await count(3)).toBe(await count(1));
});

test.each([
  [{ day }, 'scenario'],
  [{ ...BY_VENDOR }, 'day'],
  [{ ...BY_VENDOR, day, scenario: 'base' }, 'targets'],
  [{ scenario: 'base', day, pastSeries: ['load'] }, 'pastSeries'],
  [{ scenario: 'base', day }, 'scenario'],
  [{ ...BY_VENDOR, day, quantiles: [1] }, 'quantiles[0]'],
  [{ ...BY_VENDOR, day, asOf: '2030-01-01T00:00:00Z' }, 'asOf'],
  [{ modelId: 'nonsense', day }, 'modelId'],
])('forecastStart refuses %j', async (input, field) => {
  expect(await young.tryStart('forecast', input)).toMatchObject({ run: null, userErrors: [{ field }] });
});

describe('with bad data', () => {
  const targets = [{ series: 'load', kind: 'LOAD' }];
  const assets = { loads: [{ key: 'town', demandMw: { series: 'load', forecast: { model: 'PERSISTENCE' } } }] };

  test('a missing series and too little history each name the series and the asset', async () => {
    const plant = await forecastPlant(server, { days: 0, assets });
    const { userErrors } = await plant.tryStart('training', { scenario: 'base' });
    expect(userErrors).toMatchObject([
      { code: 'MISSING_DATA', message: expect.stringMatching(/"town".*series "load", which does not exist/) },
    ]);

    await plant.append({ ...hours(0, 72, demandAt), knownAfterMinutes: 0 });
    const { status, error } = await plant.run('training', { scenario: 'base' });
    expect([status, error.code]).toEqual(['FAILED', 'MISSING_DATA']);
    expect(error.message).toMatch(/"town" needs 7 days of history in series "load" .* has 3\./);
    expect(await plant.models()).toEqual([]);
  });

  test('history stored without known times is said to be the cause, and the cure works', async () => {
    const plant = await forecastPlant(server, { days: 0, assets });
    const input = { scenario: 'base', fromDay: day, toDay: '2024-02-06' };
    await plant.append(hours(0, 960, demandAt));
    expect((await plant.run('backtest', input)).error.message).toMatch(
      /not known in time.*2024-06-01T00:00Z.*declare when/,
    );

    await plant.append({ ...hours(0, 960, demandAt), knownAfterMinutes: 0 });
    expect((await plant.run('backtest', input)).status).toBe('SUCCEEDED');
  });

  test('a weather forecast that is missing fails the run, and one that came late is called late', async () => {
    const plant = await forecastPlant(server);
    const input = { targets, knownAheadSeries: ['weather'], settings: TINY, day };
    await plant.append({ series: 'weather', ...hours(0, hourOf(day), Math.sin), knownAfterMinutes: -2880 });
    const missing = (await plant.run('forecast', input)).error;
    expect(missing).toMatchObject({ code: 'MISSING_DATA', message: expect.stringContaining('"weather"') });
    expect(missing.message).not.toMatch(/not known in time/);

    await plant.append({ series: 'weather', ...hours(hourOf(day), hourOf(day) + 24, Math.sin) });
    expect((await plant.run('forecast', input)).error.message).toMatch(/"weather" has 24 values .* not known in time/);
  });

  test.each([
    ['a gap', (hour) => (hour > 300 && hour < 500 ? null : demandAt(hour)), /no value in 199 periods/],
    ['a stuck sensor', (hour) => (hour > 300 && hour < 500 ? 42 : demandAt(hour)), /stuck/i],
  ])('%s gives a warning and a forecast', async (_, valueAt, warning) => {
    const plant = await forecastPlant(server, { days: 0 });
    await plant.append({ ...hours(0, 960, valueAt), knownAfterMinutes: 0 });
    const { mean, warnings } = await plant.forecast({ targets, settings: TINY, day });
    expect(warnings.join()).toMatch(warning);
    expect(Math.min(...mean)).toBeGreaterThan(0);
  });

  test.each([
    [{ targets, knownAheadSeries: ['load'] }, /"load" twice/],
    [{ targets: [{ ...targets[0], vendorSeries: 'load' }] }, /its target "load" as vendorSeries/],
    [{ targets: [{ ...targets[0], vendorSeries: 'kilowatts' }] }, /in MW, .* not in kW/],
    [{ targets, settings: BY_VENDOR.settings }, /needs a vendorSeries/],
  ])('trainingStart refuses %j', async (input, message) => {
    expect((await young.tryStart('training', input)).userErrors[0].message).toMatch(message);
  });
});
