import { useServer } from '../support/server.js';
import { newPortfolio } from './support.js';

const NOW = '2024-06-10T00:00:00.000Z';
const server = useServer({ now: NOW });
const start = '2024-06-01T00:00:00Z';
const day = (number) => `2024-06-0${number}T12:00:00.000Z`;

test('a read as of a time sees the revision known then', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start, values: [1, 2, 3], knownAt: day(2) });
  expect(await plant.append({ start, values: [null, 20, 3, 4], knownAt: day(4) })).toMatchObject({
    added: 1,
    revised: 1,
    unchanged: 1,
  });

  const span = { from: start, to: '2024-06-01T04:00:00Z' };
  expect(await plant.read({ ...span, asOf: day(1) })).toEqual([null, null, null, null]);
  expect(await plant.read({ ...span, asOf: day(2) })).toEqual([1, 2, 3, null]);
  expect(await plant.read({ ...span, asOf: day(4) })).toEqual([1, 20, 3, 4]);
  expect(await plant.read()).toEqual([1, 20, 3, 4]);
});

test('a backdated write does not reach a read pinned to an earlier audit sequence', async () => {
  const plant = await newPortfolio(server);
  const { write } = await plant.append({ start, values: [1], knownAt: day(2) });
  await plant.append({ start, values: [9], knownAt: day(2) });
  expect(await plant.read({ asOf: day(3) })).toEqual([9]);
  expect(await plant.read({ asOf: day(3), recordedThrough: write.sequence })).toEqual([1]);
});

test.each([{}, { knownAt: day(2) }, { knownAfterMinutes: 30 }, { knownTimes: [day(2), null, day(3)] }])(
  'the same append again stores nothing (%j)',
  async (known) => {
    const plant = await newPortfolio(server);
    await plant.append({ start, values: [0.1 + 0.2, 0, -5], ...known });
    expect(await plant.append({ start, values: [0.1 + 0.2, 0, -5], ...known })).toMatchObject({
      unchanged: 3,
      write: null,
    });
    expect(await plant.read()).toEqual([0.1 + 0.2, 0, -5]);
  },
);

test('declaring an earlier known time for stored values makes them visible then', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start, values: [1, 2] });
  expect(await plant.read({ asOf: day(2) })).toEqual([]);
  await plant.append({ start, values: [1, 2], knownAfterMinutes: 30 });
  const span = { from: start, to: '2024-06-01T02:00:00Z' };
  expect(await plant.read({ ...span, asOf: '2024-06-01T01:29:59Z' })).toEqual([null, null]);
  expect(await plant.read({ ...span, asOf: '2024-06-01T01:30:00Z' })).toEqual([1, null]);
});

test('vintages give the same answers in whatever order they arrive', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start, values: [5], knownAt: day(2) });
  await plant.append({ start, values: [5], knownAt: day(6) });
  expect(await plant.append({ start, values: [7], knownAt: day(4) })).toMatchObject({ revised: 1, superseded: 1 });
  expect(await Promise.all([3, 5, 7].map((number) => plant.read({ asOf: day(number) })))).toEqual([[5], [7], [5]]);
});

test('a retracted value is missing from then on, and its revisions tell the story', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start, values: [1, -99, 3], knownAt: day(2), source: 'meter' });
  const hour = { from: '2024-06-01T01:00:00Z', to: '2024-06-01T02:00:00Z' };
  expect(await plant.retract({ ...hour, knownAt: day(3), source: 'sensor fault' })).toMatchObject({ retracted: 1 });
  expect(await plant.retract(hour)).toMatchObject({ retracted: 0, write: null });
  expect(await plant.read()).toEqual([1, null, 3]);
  expect(await plant.read({ asOf: day(2) })).toEqual([1, -99, 3]);

  await plant.append({ start: hour.from, values: [2] });
  expect((await plant.view('series-revisions', { time: '2024-06-01T01:30:00Z' })).revisions).toMatchObject([
    { value: -99, knownAt: day(2), recordedAt: NOW, write: { source: 'meter' } },
    { value: null, knownAt: day(3), recordedAt: NOW, write: { source: 'sensor fault' } },
    { value: 2, knownAt: NOW, recordedAt: NOW },
  ]);
});

test('a correction from a server whose clock is behind still wins', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start, values: [1] });
  await server.setTime('2024-06-09T23:59:00Z');
  await plant.append({ start, values: [2] });
  await server.setTime(NOW);
  expect(await plant.read()).toEqual([2]);
});

test('concurrent appends of the same values store them once', async () => {
  const plant = await newPortfolio(server);
  const results = await Promise.all(Array.from({ length: 8 }, () => plant.append({ start, values: [1, 2] })));
  expect(results.filter(({ write }) => write)).toHaveLength(1);
});
