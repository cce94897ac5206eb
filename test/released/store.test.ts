// What a release stored opens whole. record.js wrote the fixtures with the release's own code; they are never edited.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { withConnection } from '../../dist/platform/connections.js';
import { runCli } from '../support/cli.js';
import { createDatabase } from '../support/database.js';
import { mutate } from '../support/mutate.js';
import { startServer } from '../support/server.js';
import { DAY, NOW, PORTFOLIO } from './fill.js';

const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));
const VERIFY = 'query ($headHash: String) { auditVerification(headHash: $headHash) { intact } }';

describe.each(readdirSync(FIXTURES))('release %s', (version) => {
  const path = (name) => `${FIXTURES}/${version}/${name}`;
  const unpacked = (name) => gunzipSync(readFileSync(path(name))).toString();
  const { headHash, runIds, answers } = JSON.parse(unpacked('answers.json.gz'));

  const load = (url) => withConnection(url, (client) => client.query(unpacked('store.sql.gz')));
  const restore = async (url) =>
    expect(await runCli(['restore', path('backup.windlass')], { DATABASE_URL: url })).toMatchObject({ exitCode: 0 });

  describe.each([
    ['its database', load],
    ['its backup', restore],
  ])('%s', (_, fill) => {
    let database, server;
    beforeAll(async () => {
      database = await createDatabase();
      await fill(database.url);
      server = await startServer({ now: NOW, env: { DATABASE_URL: database.url } });
    });
    afterAll(async () => {
      await server?.stop();
      await database?.drop();
    });

    test('verifies, and gives every answer that the release gave', async () => {
      expect(await server.query(VERIFY, { headHash })).toEqual({ auditVerification: { intact: true } });
      // An object may have gained fields, where it is served as JSON.
      for (const { query, data } of answers)
        expect({ query, data: await server.query(query) }).toMatchObject({ query, data });
    });

    test('is not settled anew while its actuals stay the same', async () => {
      const settled = async () => await server.sql('SELECT "id", "runId" FROM "Settlement" ORDER BY "id"');
      const before = await settled();
      await mutate(server, 'runSettle', { runId: before[0].runId });
      expect(await settled()).toEqual(before);
    });

    test('goes on being used: new values, a forecast by its model, and a plan that follows its plan', async () => {
      await server.startWorker();
      const portfolio = PORTFOLIO;
      const start = async (name, input) => (await mutate(server, name, input, 'run { id }')).run.id;
      const { runs } = await server.query(
        '{ runs(filter: { kind: FORECAST }) { nodes { ... on ForecastRun { models { id } } } } }',
      );
      await mutate(server, 'seriesAppend', { portfolio, series: 'wind', start: '2024-06-05T22:00:00Z', values: [9] });
      const ids = [
        await start('forecastStart', { portfolio, modelId: runs.nodes[0].models[0].id, day: DAY, asOf: NOW }),
        await start('redispatchStart', { parentRunId: runIds[0], period: 6 }),
      ];
      await server.jobsDone();
      for (const id of ids) {
        const { run } = await server.query(`{ run(id: "${id}") { status error { message } } }`);
        expect(run).toEqual({ status: 'SUCCEEDED', error: null });
      }
      expect(await server.query(VERIFY, { headHash })).toEqual({ auditVerification: { intact: true } });
    });
  });

  test('its bundle verifies against the head hash of its log', async () => {
    const { stdout } = await runCli(['verify', path('bundle.json'), '--head-hash', headHash, '--json']);
    expect(JSON.parse(stdout)).toMatchObject({ intact: true, runId: runIds[0] });
  });
});
