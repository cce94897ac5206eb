import { useServer } from '../support/server.js';
import { BY_VENDOR, demandAt, forecastPlant, hourOf, hours, TINY } from './support.js';

const server = useServer({ worker: true, now: '2024-06-01T00:00:00Z' });
const day = '2024-02-05';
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
  const plant = await forecastPlant(server, { days: 1 });
  await plant.append({ series: 'kilowatts', unit: 'kW', ...hours(0, 1, demandAt) });
  expect((await plant.tryStart('training', input)).userErrors[0].message).toMatch(message);
});
