import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dispatch, mutate } from '../runs/support.js';
import { startCli, startServe } from '../support/cli.js';
import { useServer } from '../support/server.js';

const server = useServer({ worker: false });
const folder = mkdtempSync(join(tmpdir(), 'windlass-demo-'));
afterAll(() => rmSync(folder, { recursive: true }));

const [header, ...rows] = readFileSync('seeds/synthetic-history.csv', 'utf8').trim().split('\n');

function historyFile(name, lines) {
  writeFileSync(join(folder, name), [header, ...lines].join('\n'));
  return join(folder, name);
}

async function loadDemo(...flags) {
  await (await startServe(['--demo', '--no-worker', ...flags], { DATABASE_URL: server.databaseUrl })).stop();
}

const sellPrices = async (day) => (await dispatch(server, 'demo', { day }, 'caseFile')).caseFile.grid.sellPrice;

beforeAll(async () => {
  await loadDemo();
  // Baselines stand in for the networks, which the forecast tests and the installation check train.
  const naive = { forecast: { model: 'PERSISTENCE' } };
  await mutate(server, 'scenarioUpdate', {
    ...{ portfolio: 'demo', scenario: 'base', expectedVersion: 1, message: 'Forecast by persistence' },
    assets: {
      loads: [{ key: 'town', demandMw: naive }],
      windFarms: [{ key: 'offshore', availableMw: naive }],
      pvPlants: [{ key: 'solar', availableMw: naive }],
    },
  });
  await server.startWorker();
});

test('the demo has every kind of asset, and its forks differ as their names say', async () => {
  const { portfolio } = await server.query(`{ portfolio(key: "demo") {
    scenarios { key version(number: 1) { missingSeries changes { kind } } } } }`);

  const kinds = portfolio.scenarios.map(({ version }) => [...new Set(version.changes.map((change) => change.kind))]);
  expect(portfolio.scenarios.map((scenario) => scenario.key)).toEqual(['base', 'larger-battery', 'derated-link']);
  expect([kinds[0].length, kinds[1], kinds[2]]).toEqual([8, ['STORAGE_UNIT'], ['HVDC_LINK']]);
  expect(portfolio.scenarios.flatMap(({ version }) => version.missingSeries)).toEqual([]);
});

test.each([
  ['2024-03-31', 23],
  ['2024-10-27', 25],
  ['2024-12-31', 24],
])('%s is dispatched in %i hours', async (day, periods) => {
  expect(await dispatch(server, 'demo', { day }, 'caseFile')).toMatchObject({
    status: 'SUCCEEDED',
    caseFile: { periods },
  });
});

test('a history that would mix with the one in the store is refused', async () => {
  const cli = startCli(['serve', '--no-worker', '--history', historyFile('short.csv', rows.slice(0, 5000))], {
    DATABASE_URL: server.databaseUrl,
    PORT: '0',
  });

  expect(await cli.finished).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('would mix') });
});

test('--history replaces the series, keeps the edits, and stays after a start without it', async () => {
  await loadDemo(
    '--history',
    historyFile(
      'flat.csv',
      rows.map((row) => row.replace(/[^,]+$/, '42.00')),
    ),
  );
  await loadDemo();

  expect(await sellPrices('2024-10-27')).toEqual(Array(25).fill(42));
  expect(
    (await server.query('{ portfolio(key: "demo") { name scenario(key: "base") { head { number } } } }')).portfolio,
  ).toEqual({
    name: 'Demo plant (history from flat.csv)',
    scenario: { head: { number: 2 } },
  });
});
