// Release 1.0.0 kept values in tables of its own, which are read together with today's.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { withConnection } from '../../dist/platform/connections.js';
import { DAY, NOW, PORTFOLIO as portfolio } from '../released/fill.js';
import { createDatabase } from '../support/database.js';
import { mutate } from '../support/mutate.js';
import { startServer } from '../support/server.js';

const unpacked = (name) =>
  gunzipSync(readFileSync(new URL(`../released/fixtures/1.0.0/${name}`, import.meta.url))).toString();
const verify = async () => (await server.operation('audit-verification')).auditVerification;
let database, server;

beforeAll(async () => {
  database = await createDatabase();
  await withConnection(database.url, (client) => client.query(unpacked('store.sql.gz')));
  server = await startServer({ now: NOW, env: { DATABASE_URL: database.url } });
});
afterAll(async () => {
  await server?.stop();
  await database?.drop();
});

test('a series moves to quarter hours, and a finished run keeps its case, its result and what it saw', async () => {
  const [id] = JSON.parse(unpacked('answers.json.gz')).runIds;
  const readRun = async () =>
    (await server.query(`{ run(id: "${id}") { ... on DispatchRun { startSequence caseFile resultFile } } }`)).run;
  const span = { portfolio, series: 'price', from: `${DAY}T10:00:00Z`, to: `${DAY}T12:00:00Z` };
  const read = async (rest) =>
    (await server.operation('series-values', { ...span, ...rest })).portfolio.series.values.values;
  const run = await readRun();
  const [first, second] = await read({});

  await mutate(server, 'seriesAppend', {
    portfolio,
    series: 'price',
    start: span.from,
    stepMinutes: 15,
    values: [1, 2, 3, 6],
  });

  expect(await read({})).toEqual([3, second]);
  expect(await read({ stepMinutes: 15 })).toEqual([1, 2, 3, 6, second, second, second, second]);
  expect(await read({ recordedThrough: run.startSequence })).toEqual([first, second]);
  expect(await readRun()).toEqual(run);
  expect((await verify()).intact).toBe(true);
});

test('a file that it imported does not undo a later correction', async () => {
  await mutate(server, 'seriesAppend', {
    portfolio,
    series: 'Meter',
    start: `${DAY}T06:00:00Z`,
    values: [5],
    knownAfterMinutes: 0,
  });
  const rows = [0, 15, 30, 45].map((minute) => `${DAY} 08:${minute || '00'},${minute + 1}`);
  const file = { fileName: 'meter.csv', text: ['time,Meter (kWh)', ...rows].join('\n') };
  const input = { portfolio, ...file, options: { timeZone: 'Europe/Berlin' }, known: { afterMinutes: 0 } };
  const { report } = (await server.operation('series-import', { input })).seriesImport;
  expect(report).toMatchObject({ changed: false, warnings: [expect.stringContaining('--again')] });
});

test('one of its values that was altered is named by its series', async () => {
  await server.sql(`ALTER TABLE "SeriesChunk" DISABLE TRIGGER append_only;
    UPDATE "SeriesChunk" SET "values" = set_byte("values", 5, get_byte("values", 5) # 1)
    WHERE "seriesId" IN (SELECT id FROM "Series" WHERE key = 'load')`);
  expect((await verify()).finding).toMatchObject({
    kind: 'RECORD_ALTERED',
    message: expect.stringContaining('"load"'),
  });
});
