import { useServer } from '../support/server.js';
import { newPortfolio } from './support.js';

const server = useServer();
const start = '2024-06-01T00:00:00Z';
const counting = (length) => Array.from({ length }, (_, index) => index + 1);
const calendar = async (plant, variables) =>
  (await plant.view('series-calendar', { per: 'DAY', ...variables })).values.points;

test('a coarser step is the mean, and a finer one repeats the value', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start, stepMinutes: 30, values: [1, 3, 0.1, 0.1] });
  expect(await plant.read({ stepMinutes: 60 })).toEqual([2, 0.1]);
  expect(await plant.read({ stepMinutes: 10, to: '2024-06-01T01:10:00Z' })).toEqual([1, 1, 1, 3, 3, 3, 0.1]);
});

test('periods that straddle an interval count by the time that they spend in it', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start: '2024-06-01T00:10:00Z', values: [6, 12] });
  const hours = await plant.read({ from: start, to: '2024-06-01T03:00:00Z', stepMinutes: 60 });
  expect(hours).toEqual([null, (10 * 6 + 50 * 12) / 60, null]);
});

test('local days have 23 and 25 hours where the clocks change', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start: '2024-03-31T00:00:00+01:00', values: counting(47) });
  await plant.append({ start: '2024-10-27T00:00:00+02:00', values: counting(49) });
  expect(await calendar(plant, { to: '2024-04-02T00:00:00+02:00' })).toEqual([
    { time: '2024-03-30T23:00:00.000Z', value: 12, coverage: 1 },
    { time: '2024-03-31T22:00:00.000Z', value: 35.5, coverage: 1 },
  ]);
  expect(await calendar(plant, { from: '2024-10-27T12:00:00Z', aggregate: 'SUM' })).toEqual([
    { time: '2024-10-26T22:00:00.000Z', value: (25 * 26) / 2, coverage: 1 },
    { time: '2024-10-27T23:00:00.000Z', value: 24 * 37.5, coverage: 1 },
  ]);
});

test('a day that starts at 01:00, since its midnight is skipped, does not shift the next', async () => {
  const plant = await newPortfolio(server, { timeZone: 'America/Santiago' });
  await plant.append({ start: '2024-09-08T01:00:00-03:00', values: counting(47) });
  expect((await calendar(plant)).map(({ value }) => value)).toEqual([12, 35.5]);
});

test('hours in India start on the half hour in UTC and make whole days', async () => {
  const plant = await newPortfolio(server, { timeZone: 'Asia/Kolkata' });
  await plant.append({ start: '2024-06-01T00:00:00+05:30', values: counting(24) });
  expect(await calendar(plant)).toEqual([{ time: '2024-05-31T18:30:00.000Z', value: 12.5, coverage: 1 }]);
});

test('a partly missing interval is null unless the caller accepts its coverage', async () => {
  const plant = await newPortfolio(server, { timeZone: 'UTC' });
  await plant.append({ start, values: counting(18) });
  expect(await calendar(plant)).toMatchObject([{ value: null, coverage: 0.75 }]);
  expect(await calendar(plant, { minCoverage: 0.75 })).toMatchObject([{ value: 9.5, coverage: 0.75 }]);
  expect(await calendar(plant, { per: 'MONTH', minCoverage: 0 })).toMatchObject([{ value: 9.5, coverage: 18 / 720 }]);
});

test('coverage lists the gaps, and missing ends only within a span that was asked for', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start, values: [1, null, null, 4, null, 6, 7] });
  await plant.retract({ from: '2024-06-01T06:00:00Z', to: '2024-06-02T00:00:00Z' });
  const coverage = async (span) =>
    (await server.operation('series-coverage', { portfolio: plant.portfolio, ...span })).portfolio.allSeries.nodes[0]
      .coverage;
  expect(await coverage({})).toEqual({
    start: '2024-06-01T00:00:00.000Z',
    end: '2024-06-01T06:00:00.000Z',
    valueCount: 3,
    missingCount: 3,
    gapCount: 2,
    gaps: [
      { start: '2024-06-01T01:00:00.000Z', end: '2024-06-01T03:00:00.000Z', periodCount: 2 },
      { start: '2024-06-01T04:00:00.000Z', end: '2024-06-01T05:00:00.000Z', periodCount: 1 },
    ],
  });
  expect(await coverage({ to: '2024-06-02T00:00:00Z' })).toMatchObject({ missingCount: 21, gapCount: 3 });
  expect(await coverage({ from: '2025-01-01T00:00:00Z', to: '2025-01-02T00:00:00Z' })).toMatchObject({
    start: null,
    valueCount: 0,
    missingCount: 24,
    gapCount: 1,
  });
});
