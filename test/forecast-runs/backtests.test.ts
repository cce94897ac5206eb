import { useServer } from '../support/server.js';
import { BY_VENDOR, demandAt, forecastPlant, hourOf, hours } from './support.js';

const server = useServer({ worker: true, now: '2025-01-01T00:00:00Z' });
const days = { fromDay: '2024-02-05', toDay: '2024-02-07' };
const hoursFrom = (first, length) => Array.from({ length }, (_, index) => first + index);

async function forecastsOf(id, after = null) {
  const page = 'forecasts(first: 2, after: $after) { nodes { issuedAt start end } pageInfo { hasNextPage endCursor } }';
  const text = `query ($id: ID!, $after: String) { run(id: $id) { ... on BacktestRun { results { ${page} } } } }`;
  const { nodes, pageInfo } = (await server.query(text, { id, after })).run.results[0].forecasts;
  return pageInfo.hasNextPage ? [...nodes, ...(await forecastsOf(id, pageInfo.endCursor))] : nodes;
}

test('scores stand beside the baselines, overall and by lead time', async () => {
  const plant = await forecastPlant(server);
  const [{ scores, ...result }] = (await plant.run('backtest', { ...BY_VENDOR, ...days })).results;
  expect(result).toMatchObject({
    forecastCount: 3,
    skippedCount: 0,
    models: [{ trainedTo: '2024-02-04T12:00:00.000Z' }],
  });
  expect(scores).toMatchObject({
    model: { count: 72, bias: expect.closeTo(2, 3), rmse: expect.closeTo(2, 3) },
    vendor: { mae: expect.closeTo(2, 3) },
    losesToBaseline: false,
  });
  expect(scores.persistence.rmse).toBeGreaterThan(2);
  expect(scores.byLead.map(({ leadHours, model }) => [leadHours, model.count])).toEqual(
    hoursFrom(12, 24).map((lead) => [lead, 3]),
  );
});

test('each issue sees the vintage known then, and is scored against corrected actuals', async () => {
  const plant = await forecastPlant(server);
  const [first, end] = [hourOf('2024-02-05'), hourOf('2024-02-08')];
  // Too late for the first two issues, in time for the third.
  await plant.append({
    series: 'vendor',
    ...hours(first, end, (hour) => demandAt(hour) + 8),
    knownAt: '2024-02-06T06:00:00Z',
  });
  await plant.append(hours(first, end, (hour) => demandAt(hour) - 1));
  const { results } = await plant.run('backtest', { ...BY_VENDOR, ...days });
  expect(results[0].scores.model.bias).toBeCloseTo((3 + 3 + 9) / 3, 3);
});

test('every actual is scored, the cleaned score stands beside it, and a profile can turn a rule off', async () => {
  const profile = (cleaningOff) => ({
    series: 'load',
    forecast: { model: 'VENDOR', vendorSeries: 'vendor', cleaningOff },
  });
  const loads = [
    { key: 'town', demandMw: profile([]) },
    { key: 'mill', demandMw: profile(['STUCK', 'SPIKE']) },
  ];
  const plant = await forecastPlant(server, { assets: { loads } });
  const spike = hourOf('2024-02-06T03:00:00Z');
  await plant.append(hours(spike, spike + 1, (hour) => demandAt(hour) + 2 + 722));
  const run = (asset) => plant.run('backtest', { scenario: 'base', assets: [asset], ...days });

  const { results, warnings } = await run('town');
  expect(results[0]).toMatchObject({
    scores: { model: { count: 72, mae: expect.closeTo((71 * 2 + 722) / 72, 3) } },
    cleanedScores: { model: { count: 71, mae: expect.closeTo(2, 3) }, persistence: { count: 71 } },
  });
  expect(warnings[0]).toMatch(/Cleaning doubts 1 of the scored values of "load"/);
  expect((await run('mill')).results[0].cleanedScores.model.count).toBe(72);
  expect((await plant.models()).map(({ settings }) => settings.cleaningOff)).toEqual([['SPIKE', 'STUCK'], []]);
  expect((await server.operation('audit-verification')).auditVerification.intact).toBe(true);
});

test('days are local, and issued at noon the day before, across a clock change', async () => {
  const plant = await forecastPlant(server, { timeZone: 'Europe/Berlin', days: 95 });
  const id = await plant.start('backtest', { ...BY_VENDOR, fromDay: '2024-03-30', toDay: '2024-04-01' });
  expect((await plant.finish('backtest', id)).results[0].scores.model.count).toBe(71);
  expect(await forecastsOf(id)).toEqual([
    { issuedAt: '2024-03-29T11:00:00.000Z', start: '2024-03-29T23:00:00.000Z', end: '2024-03-30T23:00:00.000Z' },
    { issuedAt: '2024-03-30T11:00:00.000Z', start: '2024-03-30T23:00:00.000Z', end: '2024-03-31T22:00:00.000Z' },
    { issuedAt: '2024-03-31T10:00:00.000Z', start: '2024-03-31T22:00:00.000Z', end: '2024-04-01T22:00:00.000Z' },
  ]);
});

test('issues can follow each other through the day, and models can be renewed on the way', async () => {
  const plant = await forecastPlant(server);
  const input = { ...BY_VENDOR, ...days, everyHours: 6, leadHours: 0, horizonHours: 2, retrainEveryDays: 2 };
  const [{ forecastCount, models, scores }] = (await plant.run('backtest', input)).results;
  expect(forecastCount).toBe(12);
  expect(models.map(({ trainedTo }) => trainedTo)).toEqual(['2024-02-05T00:00:00.000Z', '2024-02-07T00:00:00.000Z']);
  expect(scores.byLead.map(({ leadHours }) => leadHours)).toEqual([0, 1]);
});

test('issue times that lack data are skipped, counted and explained', async () => {
  const plant = await forecastPlant(server);
  const { results, warnings } = await plant.run('backtest', {
    ...BY_VENDOR,
    fromDay: '2024-01-07',
    toDay: '2024-01-11',
  });
  expect(results[0]).toMatchObject({ forecastCount: 3, skippedCount: 2 });
  expect(warnings[0]).toMatch(/2 of 5 issue times were skipped.*7 days of history/);
});

test('a backtest without actuals fails rather than report no error', async () => {
  const plant = await forecastPlant(server, { days: 35 });
  const { error } = await plant.run('backtest', { ...BY_VENDOR, fromDay: '2024-02-05', toDay: '2024-02-05' });
  expect(error).toMatchObject({ code: 'MISSING_DATA', message: expect.stringContaining('cannot be scored') });
});

test.each([
  [{ fromDay: '2024-02-07', toDay: '2024-02-05' }, 'INVALID_INPUT', 'toDay'],
  [{ fromDay: '2024-12-30', toDay: '2025-01-05' }, 'INVALID_INPUT', 'toDay'],
  [{ fromDay: '1990-01-01', toDay: '2024-01-01' }, 'LIMIT_EXCEEDED', 'toDay'],
  [{ ...days, everyHours: 7 }, 'INVALID_INPUT', 'everyHours'],
])('backtestStart refuses %j', async (input, code, field) => {
  const plant = await forecastPlant(server, { days: 1 });
  expect((await plant.tryStart('backtest', { ...BY_VENDOR, ...input })).userErrors).toMatchObject([{ code, field }]);
});
