import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { useServer } from '../support/server.js';
import { newPortfolio } from './support.js';

const server = useServer({ now: '2024-06-01T00:00:00Z' });
/** The last hour of 31 March and the first of 1 April in Berlin, whose clocks went forward that morning. */
const START = '2024-03-31T21:00:00Z';
const FILE = 'time,a (MW)\n2024-03-31T21:00Z,1\n2024-03-31T22:00Z,2';

test.each([
  [{ afterMinutes: 30 }, ['2024-03-31T22:30:00.000Z', '2024-03-31T23:30:00.000Z']],
  [{ daysBefore: 1, time: '10:00' }, ['2024-03-30T09:00:00.000Z', '2024-03-31T08:00:00.000Z']],
  [{ daysBefore: 1, time: '02:30' }, ['2024-03-30T01:30:00.000Z', '2024-03-31T01:30:00.000Z']],
  [{ daysBefore: 0, time: '06:00', timeZone: 'UTC' }, ['2024-03-31T06:00:00.000Z', '2024-03-31T06:00:00.000Z']],
  [{ at: '2024-04-02T00:00:00Z' }, ['2024-04-02T00:00:00.000Z', '2024-04-02T00:00:00.000Z']],
])('the rule %j declares when values were known', async (known, expected) => {
  const plant = await newPortfolio(server);
  expect((await plant.import(FILE, { known })).warnings).toEqual([]);
  expect((await plant.read('a', START, 2)).knownAt).toEqual(expected);
});

test('history without a rule is known from now, with a warning, and a rule can follow', async () => {
  const plant = await newPortfolio(server);
  expect((await plant.import(FILE)).warnings).toEqual([expect.stringContaining('backtests')]);
  expect((await plant.read('a', START, 2, '2024-05-01')).values).toEqual([NaN, NaN]);
  await plant.import(FILE, { known: { afterMinutes: 0 } });
  expect((await plant.read('a', START, 2, '2024-05-01')).values).toEqual([1, 2]);
});

test('a rule that points past now gives now', async () => {
  const plant = await newPortfolio(server);
  await plant.import(FILE, { known: { afterMinutes: 1_000_000 } });
  expect((await plant.read('a', START, 1)).knownAt).toEqual(['2024-06-01T00:00:00.000Z']);
});

test('a column of issue times keeps every version of a forecast', async () => {
  const plant = await newPortfolio(server);
  const file = `issued,time,a (MW)
2024-03-31T12:00Z,2024-03-31T21:00Z,20
2024-03-31T06:00Z,2024-03-31T21:00Z,10
2024-03-31T06:00Z,2024-03-31T22:00Z,11
2024-03-31T18:00Z,2024-03-31T21:00Z,30`;
  const { columns } = await plant.import(file, { options: { knownAtColumn: 'issued' } });
  expect(columns).toMatchObject([{ count: 2, earlierVersions: 2 }]);
  const asOf = async (hour) => (await plant.read('a', START, 2, `2024-03-31T${hour}:00Z`)).values;
  expect([await asOf('05'), await asOf('07'), await asOf('13'), await asOf('19')]).toEqual([
    [NaN, NaN],
    [10, 11],
    [20, 11],
    [30, 11],
  ]);
});

test('windlass import takes columns and a rule from its flags', async () => {
  const plant = await newPortfolio(server);
  const folder = mkdtempSync(join(tmpdir(), 'windlass-import-'));
  writeFileSync(join(folder, 'data.csv'), FILE);
  const flags = [
    '--portfolio',
    plant.key,
    '--column',
    'a=wind',
    '--known-days-before',
    '1',
    '--known-time',
    '10:00',
    '--json',
  ];
  const { exitCode, stdout } = await server.cli(['import', join(folder, 'data.csv'), ...flags]);
  rmSync(folder, { recursive: true });
  expect([exitCode, JSON.parse(stdout).columns[0].added]).toEqual([0, 2]);
  expect((await plant.read('wind', START, 1)).knownAt).toEqual(['2024-03-30T09:00:00.000Z']);
});
