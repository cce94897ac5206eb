import { reaches } from '../runs/support.js';
import { eventually } from '../support/eventually.js';
import { mutate } from '../support/mutate.js';
import { startServer, useServer } from '../support/server.js';
import { BY_VENDOR, demandAt, forecastPlant, hourOf, hours, TINY } from './support.js';

const now = '2025-06-01T00:00:00Z';
const server = useServer({ worker: true, now });
const modelFor = async (plant, day) => (await plant.forecast({ ...BY_VENDOR, day })).model.number;

test('a trained model keeps its window, inputs, settings, losses, attention and scores', async () => {
  const plant = await forecastPlant(server);
  const model = await plant.train({
    targets: BY_VENDOR.targets,
    settings: TINY,
    seed: 7,
    asOf: '2024-02-01T00:30:00Z',
  });
  expect(model).toMatchObject({
    name: 'load',
    number: 1,
    kind: 'IMPROVED_LSTM',
    seed: 7,
    settings: TINY,
    trainedFrom: '2024-01-01T00:00:00.000Z',
    trainedTo: '2024-02-01T00:00:00.000Z',
    lastKnownAt: '2024-02-01T00:00:00.000Z',
    targets: [{ series: { key: 'load' }, vendorSeries: { key: 'vendor' } }],
  });
  expect(model.lossCurve.map(({ epoch }) => epoch)).toEqual([1, 2]);
  expect(model.attention.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1, 4);
  expect(model.targets[0].validation.vendor.rmse).toBeCloseTo(2, 4);
});

test('a model that loses to persistence says so, and so do runs that use it', async () => {
  const plant = await forecastPlant(server);
  await plant.append({
    series: 'poor',
    ...hours(0, 1000, (hour) => 120 - demandAt(hour)),
    knownAt: '2023-12-31T00:00:00Z',
  });
  const targets = [{ series: 'load', kind: 'LOAD', vendorSeries: 'poor' }];
  const { warnings } = await plant.forecast({ ...BY_VENDOR, targets, day: '2024-02-05' });
  expect(warnings.join()).toMatch(/model "load" version 1: [^,]* loses to persistence/);
  expect((await plant.models())[0].losesToBaseline).toBe(true);
});

test('a model serves half a year, but neither an earlier day nor a later one', async () => {
  const plant = await forecastPlant(server, { days: 480 });
  expect(await modelFor(plant, '2024-09-01')).toBe(1);
  expect(await modelFor(plant, '2025-03-05')).toBe(1);
  expect(await modelFor(plant, '2024-08-31')).toBe(2);
  expect(await modelFor(plant, '2025-03-20')).toBe(3);
});

test('a capacity that is set while a run waits reaches only later runs', async () => {
  const plant = await forecastPlant(server);
  const input = { ...BY_VENDOR, day: '2024-02-05' };
  await server.stopWorker();
  const id = await plant.start('forecast', input);
  await mutate(server, 'seriesUpdate', { portfolio: plant.portfolio, series: 'load', capacity: 100 });
  await server.startWorker();

  const capacityIn = async (id) => {
    await server.jobsDone();
    const query = `{ run(id: "${id}") { ... on ForecastRun { models { targets { capacity } } } } }`;
    return (await server.query(query)).run.models[0].targets[0].capacity;
  };

  expect([await capacityIn(id), await capacityIn(await plant.start('forecast', input))]).toEqual([null, 100]);
});

test('a model of a young plant is trained again once its history has doubled', async () => {
  const plant = await forecastPlant(server);
  expect([
    await modelFor(plant, '2024-01-11'),
    await modelFor(plant, '2024-01-20'),
    await modelFor(plant, '2024-01-22'),
  ]).toEqual([1, 1, 2]);
});

test('trainingStart makes a new version, which later forecasts take', async () => {
  const plant = await forecastPlant(server);
  expect(await modelFor(plant, '2024-02-05')).toBe(1);
  expect((await plant.train(BY_VENDOR)).number).toBe(2);
  expect(await modelFor(plant, '2024-02-11')).toBe(2);
});

describe('after a correction to its history', () => {
  const corrected = async (correction) => {
    const plant = await forecastPlant(server);
    await modelFor(plant, '2024-02-05');
    await plant.append(correction);
    return plant.forecast({ ...BY_VENDOR, day: '2024-02-08' });
  };
  const slight = hours(5, 6, (hour) => demandAt(hour) + 0.1);

  test('that is backdated, a model is not used again', async () => {
    expect((await corrected({ ...slight, knownAfterMinutes: 0 })).model.number).toBe(2);
  });

  test('that came later and is large, a model is not used again', async () => {
    expect((await corrected({ ...hours(0, 240, () => 10), knownAt: '2024-02-06T00:00:00Z' })).model.number).toBe(2);
  });

  test('that was stored before the training but known only after it, a model is not used again', async () => {
    const plant = await forecastPlant(server);
    await plant.append({ ...hours(0, 240, () => 10), knownAt: '2024-02-06T00:00:00Z' });
    await modelFor(plant, '2024-02-05');
    expect((await plant.forecast({ ...BY_VENDOR, day: '2024-02-08' })).model.number).toBe(2);
  });

  test('that adds much before its start, a model is not used again', async () => {
    expect((await corrected({ ...hours(-240, 0, demandAt), knownAt: '2024-02-06T00:00:00Z' })).model.number).toBe(2);
  });

  test('that came later and is slight, a model is used with a warning', async () => {
    const { model, warnings } = await corrected({ ...slight, knownAt: '2024-02-06T00:00:00Z' });
    expect(model.number).toBe(1);
    expect(warnings.join()).toMatch(/1 of the values of series "load" .* corrected/);
  });
});

test('a run does not use a model that learned from values recorded after its start', async () => {
  const plant = await forecastPlant(server);
  await server.stopWorker();
  const early = await plant.start('backtest', { ...BY_VENDOR, fromDay: '2024-02-05', toDay: '2024-02-05' });
  await plant.append({ ...hours(0, 24, () => 10), knownAfterMinutes: 0 });
  const late = await plant.start('forecast', { ...BY_VENDOR, day: '2024-02-05' });
  const putOff = (delay) =>
    server.sql('UPDATE graphile_worker._private_jobs SET run_at = now() + $2::interval WHERE key = $1', [early, delay]);
  await putOff('1 day');
  await server.startWorker();
  await reaches(server, late, 'SUCCEEDED');
  await putOff('0');
  expect((await plant.finish('forecast', late)).forecasts[0].model.number).toBe(1);
  expect((await plant.finish('backtest', early)).results[0].models).toMatchObject([{ number: 2 }]);
});

test('concurrent runs on two workers share one model and one forecast', async () => {
  const second = await startServer({ worker: true, now, env: { DATABASE_URL: server.databaseUrl } });
  try {
    const plant = await forecastPlant(server);
    const input = { targets: BY_VENDOR.targets, settings: TINY, day: '2024-02-05' };
    const ids = await Promise.all([1, 2, 3, 4].map(() => plant.start('forecast', input)));
    const runs = await Promise.all(ids.map((id) => plant.finish('forecast', id)));
    expect(new Set(runs.map(({ forecasts }) => forecasts[0].id)).size).toBe(1);
    expect(await plant.models()).toHaveLength(1);
  } finally {
    await second.stop();
  }
});

describe('a pinned model', () => {
  const pin = async (plant, pinnedModelId, series = 'load') => {
    const loads = [{ key: 'town', demandMw: { series, forecast: { pinnedModelId } } }];
    const input = {
      portfolio: plant.portfolio,
      scenario: 'base',
      expectedVersion: 1,
      message: 'Pin',
      assets: { loads },
    };
    expect((await server.operation('scenario-update', { input })).scenarioUpdate.userErrors).toEqual([]);
  };

  test('is used as it is, and refused for a day that it has seen', async () => {
    const plant = await forecastPlant(server);
    const { id } = await plant.train({ ...BY_VENDOR, asOf: '2024-01-12T00:00:00Z' });
    await pin(plant, id);
    const { model, mean } = await plant.forecast({ scenario: 'base', day: '2024-02-05' });
    expect(model.id).toBe(id);
    expect(mean[0]).toBeCloseTo(demandAt(hourOf('2024-02-05')) + 2, 3);

    const { userErrors } = await plant.tryStart('forecast', { scenario: 'base', day: '2024-01-12' });
    expect(userErrors[0].message).toMatch(
      /"town" pins model "load" version 1, which has seen .* after the asOf of 2024-01-11T12:00Z/,
    );
  });

  test('must be one of the series that pins it', async () => {
    const plant = await forecastPlant(server);
    await pin(plant, (await plant.train(BY_VENDOR)).id, 'vendor');
    const { userErrors } = await plant.tryStart('forecast', { scenario: 'base', day: '2024-03-01' });
    expect(userErrors[0].message).toMatch(/does not forecast series "vendor"/);
  });
});

test("another portfolio's model can be neither read nor used", async () => {
  const { id } = await (await forecastPlant(server)).train(BY_VENDOR);
  const other = await forecastPlant(server, { days: 0 });
  const { portfolio } = await server.query(
    `{ portfolio(key: "${other.portfolio}") { forecastModel(id: "${id}") { id } } }`,
  );
  expect(portfolio.forecastModel).toBeNull();
  expect((await other.tryStart('forecast', { modelId: id, day: '2024-03-01' })).userErrors).toMatchObject([
    { code: 'NOT_FOUND' },
  ]);
});

test.each([
  [
    'ForecastModel',
    '"weights" = "weights" || \'x\'::bytea',
    'model \\"load\\"',
    '"weights" = substring("weights" FOR length("weights") - 1)',
  ],
  ['Forecast', '"values" = "values" || \' \'', 'forecast of series', '"values" = rtrim("values")'],
])('a row of %s cannot be changed, and verification names one that was', async (table, change, label, undo) => {
  const verify = async () => (await server.operation('audit-verification')).auditVerification;
  await modelFor(await forecastPlant(server), '2024-02-05');
  expect((await verify()).intact).toBe(true);
  await expect(server.sql(`UPDATE "${table}" SET ${change}`)).rejects.toThrow(/refused/);
  await server.sql(`ALTER TABLE "${table}" DISABLE TRIGGER append_only; UPDATE "${table}" SET ${change}`);
  expect(JSON.stringify(await verify())).toContain(label);
  await server.sql(`UPDATE "${table}" SET ${undo}`);
});

test('a cancelled training stores no model, and leaves the way free for the next', async () => {
  const plant = await forecastPlant(server);
  const input = { targets: BY_VENDOR.targets, settings: { units: 256, epochs: 1000, ensembleSize: 32 } };
  const runId = await plant.start('training', input);
  const locks = () =>
    server.sql(
      `SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND query LIKE '%hashtextextended%' AND state = 'idle in transaction'`,
    );
  await eventually(async () => (await locks()).length === 1);
  await server.operation('run-cancel', { runId });
  expect((await plant.finish('training', runId)).status).toBe('CANCELLED');
  await eventually(async () => (await locks()).length === 0);
  expect(await plant.models()).toEqual([]);
});
