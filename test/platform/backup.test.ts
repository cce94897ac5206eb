import { mkdtempSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withConnection } from '../../src/platform/connections.js';
import { fillPortfolio, mutate } from '../access/target.js';
import { runCli } from '../support/cli.js';
import { apiClient } from '../support/client.js';
import { createDatabase } from '../support/database.js';
import { startServer, useServer } from '../support/server.js';

const source = useServer({ worker: true });
const folder = mkdtempSync(join(tmpdir(), 'windlass-backup-'));
const backup = join(folder, 'store.backup');
let target, queuedRunId, key;

const restore = (file) => runCli(['restore', file], { DATABASE_URL: target.url });

async function tableNames(url) {
  const { rows } = await withConnection(url, (client) =>
    client.query(`SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'`),
  );
  return rows.map(({ tablename }) => tablename);
}

/** Every row, and every constraint and trigger with its state. */
function contentOf(url) {
  return withConnection(url, async (client) => {
    const content = {};
    const read = async (sql) => (await client.query(sql)).rows.map(({ text }) => text).sort();
    for (const name of await tableNames(url)) content[name] = await read(`SELECT r::text AS text FROM "${name}" r`);
    content.guards = await read(
      `SELECT conname || pg_get_constraintdef(oid) AS text FROM pg_constraint WHERE connamespace = 'public'::regnamespace
       UNION ALL SELECT tgenabled::text || pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal`,
    );
    return content;
  });
}

beforeAll(async () => {
  const { dispatch } = await fillPortfolio(source, 'north');
  await source.stopWorker();
  const label = 'tab\t, line\n\\.\n, \\N and 风';
  queuedRunId = (await mutate(source, 'dispatchStart', { ...dispatch, label }, 'run { id }')).run.id;
  ({ key } = await source.withRoles([{ role: 'AUDITOR' }]));
  expect((await source.cli(['backup', backup])).exitCode).toBe(0);
  target = await createDatabase();
});

afterAll(async () => {
  await target?.drop();
  rmSync(folder, { recursive: true });
});

test('a backup is private to its owner, and is not replaced by accident', async () => {
  expect(statSync(backup).mode & 0o077).toBe(0);
  expect(await source.cli(['backup', backup])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('--force'),
  });
});

test('a backup does not take the place of a link, even by force', async () => {
  const link = join(folder, 'link.backup');
  symlinkSync(backup, link);
  expect(await source.cli(['backup', link, '--force'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('ordinary file'),
  });
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, bytes.length - 300)],
  ['with a wrong checksum', (bytes) => bytes.with(-6, bytes.at(-6) ^ 1)],
])('a backup %s restores nothing', async (_, damage) => {
  const damaged = join(folder, 'damaged.backup');
  writeFileSync(damaged, damage(readFileSync(backup)));
  expect(await restore(damaged)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('not a whole backup') });
  expect(await tableNames(target.url)).toEqual([]);
});

test('a restore brings back every row and guard, and the audit log verifies with the same head', async () => {
  const { headHash } = (await source.query('{ auditVerification { headHash } }')).auditVerification;
  expect(await restore(backup)).toMatchObject({ exitCode: 0, stdout: expect.stringContaining(headHash) });
  expect(await contentOf(target.url)).toEqual(await contentOf(source.databaseUrl));
});

test('keys still work, and a run that was queued is carried out', async () => {
  const restored = await startServer({ worker: true, env: { DATABASE_URL: target.url } });
  try {
    await restored.jobsDone();
    const data = await apiClient(restored.url, key).query(
      `{ run(id: "${queuedRunId}") { status } auditVerification { intact } }`,
    );
    expect(data).toEqual({ run: { status: 'SUCCEEDED' }, auditVerification: { intact: true } });
  } finally {
    await restored.stop();
  }
});

test('a restore overwrites nothing', async () => {
  expect(await restore(backup)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('already has tables') });
});
