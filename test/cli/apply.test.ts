import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { countRows } from '../portfolios/support.js';
import { eventually } from '../support/eventually.js';
import { mutate } from '../support/mutate.js';
import { useServer } from '../support/server.js';

const server = useServer({ worker: false });
const folder = mkdtempSync(join(tmpdir(), 'windlass-apply-'));
afterAll(() => rmSync(folder, { recursive: true }));

writeFileSync(join(folder, 'meter.csv'), 'time;Last (kW)\n2024-01-01T00:00Z;1500,5\n2024-01-01T01:00Z;2000,0\n');

const manifest = (key, { maxMw = 5, currency = 'EUR', column = 'Last (kW)', forkMinMw = 2 } = {}) => `
formatVersion: 1
portfolio: { key: ${key}, name: Großkraftwerk, timeZone: Europe/Berlin, currency: ${currency} }
files:
  - { path: meter.csv, known: { afterMinutes: 0 }, columns: [{ column: ${column}, series: meter }] }
scenarios:
  - key: base
    assets:
      loads: [{ key: town, demandMw: { series: meter } }]
      gasUnits: [{ key: gas, minMw: 1, maxMw: ${maxMw} }]
  - key: stiff
    from: base
    assets:
      gasUnits: [{ key: gas, minMw: ${forkMinMw} }]
`;

function apply(content) {
  writeFileSync(join(folder, 'plant.yaml'), content);
  return server.cli(['apply', join(folder, 'plant.yaml')]);
}

async function stored(key) {
  const { portfolio } = await server.query(`{ portfolio(key: "${key}") {
    name
    scenarios { pendingMerge { conflicts { asset } } head { number assets { gasUnits { minMw maxMw } } } }
    series(key: "meter") { unit values(from: "2024-01-01T00:00:00Z", to: "2024-01-01T02:00:00Z") { values } } } }`);
  return portfolio;
}

test('a manifest brings in a portfolio, and a second time, saved as UTF-16, changes nothing', async () => {
  expect(await apply(manifest('first'))).toMatchObject({ exitCode: 0, stderr: '' });
  const events = await countRows(server, 'AuditEvent');

  const again = await apply(Buffer.from(`\ufeff${manifest('first')}`, 'utf16le'));

  expect(again.exitCode).toBe(0);
  expect(await countRows(server, 'AuditEvent')).toBe(events);
  expect(await stored('first')).toMatchObject({
    name: 'Großkraftwerk',
    series: { unit: 'MW', values: { values: [1.5005, 2] } },
    scenarios: [1, 2].map((minMw) => ({ head: { number: 1, assets: { gasUnits: [{ minMw, maxMw: 5 }] } } })),
  });
});

test('a changed manifest adds a version to the scenario and to its fork', async () => {
  await apply(manifest('second'));

  await apply(manifest('second', { maxMw: 6 }));

  expect((await stored('second')).scenarios).toEqual(
    [1, 2].map((minMw) => ({ pendingMerge: null, head: { number: 2, assets: { gasUnits: [{ minMw, maxMw: 6 }] } } })),
  );
  expect(await apply(manifest('second', { currency: 'USD' }))).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('portfolio.currency is EUR in the store'),
  });
});

test("a manifest sets the portfolio's default step, and one that names none leaves it", async () => {
  const steps = [];
  for (const field of ['defaultStepMinutes: 15,', 'defaultStepMinutes: 30,', '']) {
    await apply(`formatVersion: 1\nportfolio: { ${field} key: steps, timeZone: UTC, currency: EUR }`);
    steps.push((await server.query('{ portfolio(key: "steps") { defaultStepMinutes } }')).portfolio.defaultStepMinutes);
  }
  expect(steps).toEqual([15, 30, 30]);
});

test('files are stored before the write lock is asked for, each on the one before, and again if overtaken', async () => {
  const CHAIN_LOCK = 8_741_100_001;
  const waiting = () =>
    server.sql(`SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND NOT granted
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database()) ORDER BY waitstart`);
  writeFileSync(join(folder, 'later.csv'), 'time,meter (MW)\n2024-01-01T01:00Z,3\n2024-01-01T02:00Z,4\n');
  const files = `  - { path: later.csv, known: { afterMinutes: 0 } }\nscenarios:`;
  await server.sql('SELECT pg_advisory_lock($1)', [CHAIN_LOCK]);
  const created = mutate(server, 'portfolioCreate', { key: 'staged', timeZone: 'Europe/Berlin', currency: 'EUR' });
  await eventually(async () => (await waiting()).length === 1);
  const applied = apply(manifest('staged').replace('scenarios:', files));
  await Promise.race([applied, eventually(async () => (await waiting()).length === 2)]);
  const writing = await server.sql(
    `SELECT FROM pg_locks WHERE pid = $1 AND relation = '"SeriesBlock"'::regclass AND mode = 'RowExclusiveLock'`,
    [(await waiting()).at(-1).pid],
  );
  await server.sql('SELECT pg_advisory_unlock($1)', [CHAIN_LOCK]);
  await created;

  expect([writing.length, await applied]).toMatchObject([1, { exitCode: 0, stderr: '' }]);
  expect((await stored('staged')).series).toEqual({ unit: 'MW', values: { values: [1.5005, 3] } });
  const { auditEvents, auditVerification } = await server.query(`{ auditVerification { intact }
    auditEvents(first: 1, filter: { portfolio: "staged" }) { nodes { summary } } }`);
  expect([auditEvents.nodes[0].summary, auditVerification.intact]).toEqual([
    expect.stringMatching(/^1 value was appended to and 1 revised/),
    true,
  ]);
});

test.each([
  ['an impossible asset', manifest('bad', { forkMinMw: 9 }), /scenarios\[1\]\.assets\.gasUnits\[0\]\.minMw \("gas"\)/],
  ['a column that the file lacks', manifest('bad', { column: 'Wind' }), /files\[0\].*Wind/],
  ['a misspelt field', manifest('bad').replace('maxMw', 'maxMW'), /"maxMW"; did you mean "maxMw"/],
])('%s is named by its path, and nothing is stored', async (_, content, message) => {
  expect(await apply(content)).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(message) });
  expect(await stored('bad')).toBeNull();
});

test('an odd currency, and new keys that look like older ones, draw a warning once', async () => {
  await apply(manifest('alike'));
  const slips = manifest('alike')
    .replace('key: stiff', 'key: Stiff')
    .replaceAll('key: gas', 'key: ｇａｓ')
    .replaceAll('series: meter', 'series: Meter');
  const { stderr } = await apply(slips);
  for (const slip of ['scenario key "Stiff"', 'asset key "ｇａｓ"', 'series key "Meter"'])
    expect(stderr).toContain(slip);
  expect(await apply(slips)).toMatchObject({ exitCode: 0, stderr: '' });
  expect((await apply(manifest('ALIKE', { currency: 'EUO' }))).stderr).toMatch(
    /currency "EUO".*portfolio key "ALIKE"/s,
  );

  const answers = await server.query(`mutation {
    portfolioCreate(input: { key: "Alike", timeZone: "UTC", currency: "EUR" }) { warnings }
    scenarioFork(input: { portfolio: "Alike", scenario: "base", key: "BASE" }) { warnings }
    seriesCreate(input: { portfolio: "alike", key: "METER", unit: "MW", stepMinutes: 60 }) { warnings } }`);
  expect(Object.values(answers)).toEqual(
    ['Alike', 'BASE', 'METER'].map((key) => ({ warnings: [expect.stringContaining(`key "${key}" differs`)] })),
  );
});
