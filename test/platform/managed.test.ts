import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { filesUnder } from '../../scripts/files.js';
import { restoreBackup } from '../../src/platform/backup/restore.js';
import { writeBackup } from '../../src/platform/backup/write.js';
import { writeSection } from '../../src/platform/backup/archive.js';
import { withParameter } from '../../src/platform/connection-url.js';
import { connect, withConnection } from '../../src/platform/connections.js';
import { openDatabaseServer } from '../../src/platform/database-server.js';
import { migrate } from '../../src/platform/migrations.js';
import { createPortfolio } from '../access/support.js';
import { runCli } from '../support/cli.js';
import { createDatabase } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { mutate } from '../support/mutate.js';
import { startServer } from '../support/server.js';

// As a managed database comes: `owner` has a schema of its own, no right on the database, and short timeouts.
const [owner, reader, stranger] = ['owner', 'reader', 'stranger'].map(
  (role) => `${role}_${randomBytes(6).toString('hex')}`,
);
const password = randomBytes(12).toString('hex');
const folder = mkdtempSync(join(tmpdir(), 'windlass-managed-'));
const backup = join(folder, 'store.backup');
const DISPATCH = { portfolio: 'north', scenario: 'base', day: '2024-06-01', method: 'EXACT' };
let database, server;

const sql = (text, url = database.url) => withConnection(url, async (client) => (await client.query(text)).rows);
const urlOf = (username, search = '') => Object.assign(new URL(database.url), { username, password, search }).href;
const inSchema = (schema) => withParameter(database.url, 'schema', schema);
const opened = async (databaseUrl) => (await openDatabaseServer({ databaseUrl })).url;
const startRun = async () => (await mutate(server, 'dispatchStart', DISPATCH, 'run { id }')).run.id;
const statusOf = async (id) => (await server.query(`{ run(id: "${id}") { status } }`)).run.status;
const keysIn = async (schema) => (await sql(`SELECT key FROM "${schema}"."Portfolio"`)).map(({ key }) => key);

beforeAll(async () => {
  database = await createDatabase();
  for (const role of [owner, reader, stranger]) await sql(`CREATE ROLE ${role} LOGIN PASSWORD '${password}'`);
  await sql(`CREATE SCHEMA AUTHORIZATION ${owner}`);
  const timeouts = await sql(
    `SELECT name FROM pg_settings WHERE name ~ '^(lock|statement|transaction|idle_.*session)_timeout$'`,
  );
  for (const { name } of timeouts) await sql(`ALTER ROLE ${owner} SET ${name} = '500ms'`);
  server = await startServer({
    now: '2030-01-01T00:00:00Z',
    env: { DATABASE_URL: urlOf(owner), WINDLASS_LOG_LEVEL: 'silent' },
  });
  await createPortfolio(server, 'north');
});

afterAll(async () => {
  await server?.stop();
  await sql(`DROP OWNED BY ${owner}, ${reader}, ${stranger} CASCADE; DROP ROLE ${owner}, ${reader}, ${stranger}`);
  await database.drop();
  rmSync(folder, { recursive: true });
});

test('a role with only a schema of its own keeps everything there', async () => {
  expect(await keysIn(owner)).toEqual(['north']);
  expect(await sql(`SELECT DISTINCT schemaname FROM pg_tables WHERE tableowner = '${owner}'`)).toEqual([
    { schemaname: owner },
  ]);
});

test("no statement names the queue's schema, which such a role does not have", () => {
  expect(filesUnder('src').filter((file) => /graphile_worker\.\w+[ (]/.test(readFileSync(file, 'utf8')))).toEqual([]);
});

test("a run waits for a lock far longer than the role's timeouts, and succeeds even if an admin cancels the wait", async () => {
  const id = await startRun();
  const holder = await connect(database.url);
  await holder.query(`BEGIN; LOCK ${owner}."AuditEvent" IN EXCLUSIVE MODE`);
  await server.startWorker();
  await eventually(async () => {
    const waiting = await sql(
      `SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE usename = '${owner}' AND wait_event_type = 'Lock' AND query_start < now() - interval '1 s'`,
    );
    return waiting.length > 0;
  }).finally(() => holder.end());
  await eventually(async () => expect(await statusOf(id)).toBe('SUCCEEDED'));
});

describe('a full disk', () => {
  const readiness = async () => (await server.fetch('/readyz')).json();
  const metrics = async () => (await server.fetch('/metrics')).text();

  test('is named by errors, /readyz and the metrics, and a run outlasts it', async () => {
    await server.stopWorker();
    const id = await startRun();
    // PostgreSQL's own error for it, wherever a change is sealed. The sequence counts the refusals.
    await sql(`CREATE SEQUENCE public.refusals; GRANT ALL ON public.refusals TO ${owner};
      CREATE FUNCTION public.no_space() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM nextval('public.refusals'); RAISE disk_full; END $$;
      CREATE TRIGGER no_space BEFORE INSERT ON ${owner}."AuditEvent" EXECUTE FUNCTION public.no_space()`);
    const { errors } = await server.request(
      'mutation { portfolioUpdate(input: { portfolio: "north", name: "N" }) { userErrors { code } } }',
    );
    expect(errors).toMatchObject([
      { message: expect.stringContaining('disk is full'), extensions: { code: 'DISK_FULL' } },
    ]);
    expect(await readiness()).toEqual({ status: 'not ready', reason: "The database's disk is full." });
    expect(await metrics()).toContain('windlass_database_disk_full 1');

    await server.startWorker();
    await eventually(async () => (await sql('SELECT FROM public.refusals WHERE last_value > 2')).length > 0);
    await sql('DROP FUNCTION public.no_space CASCADE');
    await eventually(async () => expect(await statusOf(id)).toBe('SUCCEEDED'));
    await server.setTime('2030-01-01T00:01:00Z');
    expect(await readiness()).toEqual({ status: 'ready' });
    expect(await metrics()).toContain('windlass_database_disk_full 0');
  });
});

describe('backups', () => {
  const asReader = async () => writeBackup(await opened(urlOf(reader, `schema=${owner}`)), backup);

  beforeAll(async () => {
    await server.stopWorker();
    await startRun();
    await sql(`CREATE TABLE ${owner}.invoices (id serial PRIMARY KEY); INSERT INTO ${owner}.invoices DEFAULT VALUES`);
  });

  test('a role that cannot read everything is refused, whether a grant or row security is in the way', async () => {
    await sql(
      `GRANT USAGE ON SCHEMA ${owner} TO ${reader}; GRANT SELECT ON ALL TABLES IN SCHEMA ${owner} TO ${reader}`,
    );
    await expect(asReader()).rejects.toThrow(/nothing was written: permission denied for sequence/);
    await sql(`GRANT pg_read_all_data TO ${reader}; ALTER TABLE ${owner}._private_jobs ENABLE ROW LEVEL SECURITY`);
    await expect(asReader()).rejects.toThrow(/nothing was written: .*row-level security/);
  });

  test("a read-only role's backup holds the queue and nobody else's table, and restores beside one in a named schema", async () => {
    await migrate(await opened(urlOf(owner)));
    await asReader();
    await sql('CREATE SCHEMA "Plant-2"; CREATE TABLE "Plant-2".invoices AS SELECT 7 AS id');
    const restored = await restoreBackup(await opened(inSchema('Plant-2')), backup);
    expect(restored.skippedTables).toEqual([]);
    expect(await keysIn('Plant-2')).toEqual(['north']);
    expect(await sql('SELECT id FROM "Plant-2".invoices')).toEqual([{ id: 7 }]);
    const jobsIn = (schema) => sql(`SELECT key, payload::text FROM "${schema}"._private_jobs ORDER BY key`);
    expect((await jobsIn(owner)).length).toBeGreaterThan(0);
    expect(await jobsIn('Plant-2')).toEqual(await jobsIn(owner));
    const verified = await runCli(['audit', 'verify'], { DATABASE_URL: inSchema('Plant-2') });
    expect(verified).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('Intact') });
  });

  test("a backup that holds somebody else's table, as those of 1.0.0 do, restores without it and says so", async () => {
    const content = gunzipSync(readFileSync(backup));
    const manifestEnd = 4 + content.readUInt32BE();
    const manifest = JSON.parse(content.subarray(4, manifestEnd));
    manifest.tables.unshift({ name: 'invoices', columns: ['id'], rows: 1 });
    manifest.sequences.push({ name: 'invoices_id_seq', value: '1' });
    const pieces = [];
    for (const text of [JSON.stringify(manifest), '1\n']) {
      for await (const piece of writeSection([Buffer.from(text)])) pieces.push(piece);
    }
    writeFileSync(backup, gzipSync(Buffer.concat([...pieces, content.subarray(manifestEnd + 4)])));
    const restored = await restoreBackup(await opened(inSchema('third')), backup);
    expect([restored.skippedTables, await keysIn('third')]).toEqual([['invoices'], ['north']]);
  });
});

test('a role that may create no table is told what it needs, in one line', async () => {
  const { exitCode, stderr } = await runCli(['key', 'list'], { DATABASE_URL: urlOf(stranger) });
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/^error: .*permission denied.*CREATE SCHEMA.*\n$/)]);
});

test('a role that can only read starts no server', async () => {
  await expect(migrate(await opened(urlOf(reader, `schema=${owner}`)))).rejects.toThrow('may not create or change');
});

test("somebody else's table under a name that Windlass needs is named and left alone", async () => {
  await sql('CREATE SCHEMA shared; CREATE TABLE shared.migrations AS SELECT 1 AS id');
  await expect(migrate(await opened(inSchema('shared')))).rejects.toThrow(/"migrations".*\?schema=/);
  expect(await sql('SELECT * FROM shared.migrations')).toEqual([{ id: 1 }]);
});

test('a store that 1.0.0 put in public in spite of ?schema= is still found there; a newer one is not mistaken for it', async () => {
  const schemaFound = async () => new URL(await opened(inSchema('wanted'))).searchParams.get('schema');
  await migrate(database.url);
  expect(await schemaFound()).toBe('wanted');
  await sql('COMMENT ON TABLE _prisma_migrations IS NULL');
  expect(await schemaFound()).toBe('public');
});
