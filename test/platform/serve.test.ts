import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createPortfolio } from '../access/support.js';
import { runCli, startCli, startServe } from '../support/cli.js';
import { apiClient } from '../support/client.js';
import { eventually } from '../support/eventually.js';
import { postgresPid } from '../support/processes.js';

// One data folder goes through these steps in order. It lies in a folder of mode 0700, which as root is the hard case.
const parent = mkdtempSync(join(tmpdir(), 'windlass-serve-'));
const env = { WINDLASS_DATA_DIR: join(parent, 'data folder') };
const postgres = () => postgresPid(env.WINDLASS_DATA_DIR);
const started = [];
let server, key;

async function serve() {
  started.push(await startServe(['--no-worker'], env));
  return started.at(-1);
}

async function expectData({ url }) {
  expect(await apiClient(url, key).query('{ portfolio(key: "kept") { key } }')).toEqual({ portfolio: { key: 'kept' } });
}

/** A request can succeed a moment before the server holds its lease again. */
function leaseIsBack() {
  const lastNews = () => server.stderr.split('\n').findLast((line) => line.includes('"embedded PostgreSQL"'));
  return eventually(() => lastNews()?.includes('Reconnected') === true);
}

afterAll(async () => {
  await Promise.all(started.map((process) => process.stop()));
  rmSync(parent, { recursive: true });
});

test('the first start shows an admin key, and keeps it out of the JSON log', async () => {
  server = await serve();
  [key] = await server.waitFor(/wl_\S+/);
  await createPortfolio(apiClient(server.url, key), 'kept');
  const log = server.stderr.trim().split('\n');
  expect(log.map((line) => JSON.parse(line).msg)).toContain('Ready');
  expect(server.stderr).not.toContain(key);
});

test("what a library writes to the console is logged as JSON, without the error's other fields", async () => {
  const NODE_OPTIONS = '--import ./test/platform/fixtures/noisy-library.js';
  const worker = startCli(['worker'], { ...env, NODE_OPTIONS });
  started.push(worker);
  await worker.waitFor(/Ready/);
  process.kill(worker.pid, 'SIGUSR2');
  await worker.waitFor(/outdated/);
  const { stderr } = await worker.stop();
  const log = stderr.trim().split('\n').map(JSON.parse);
  expect(log.filter(({ level }) => level === 'warn')).toMatchObject([
    { err: { message: 'Connection lost' } },
    { msg: 'Attempt 2 failed', err: { message: 'Connection lost' } },
    { msg: expect.stringContaining('outdated') },
  ]);
  expect(stderr).not.toContain('hunter2');
});

test('a second server on the same port says so, and leaves the first alone', async () => {
  const { exitCode, stderr } = await runCli(['serve'], { ...env, PORT: new URL(server.url).port });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('Set another PORT')]);
  await expectData(server);
});

test('a second server shares the data folder, and keeps the database when the first leaves', async () => {
  const second = await serve();
  expect(second.stdout).not.toContain('wl_');
  const pid = postgres();
  expect((await server.stop('SIGTERM')).exitCode).toBe(0);
  await expectData((server = second));
  expect(postgres()).toBe(pid);
});

test('a killed PostgreSQL is started again, and meanwhile requests get UNAVAILABLE', async () => {
  const pid = postgres();
  process.kill(pid, 'SIGKILL');
  const codes = new Set();
  await eventually(async () => {
    const { errors } = await apiClient(server.url, key).request('{ portfolios { nodes { key } } }');
    codes.add(errors?.[0].extensions.code ?? 'none');
    return !errors && (postgres() ?? pid) !== pid;
  });
  expect(['none', 'UNAVAILABLE']).toEqual(expect.arrayContaining([...codes]));
  await leaseIsBack();
  await expectData(server);
});

test('a server finds PostgreSQL again when a newcomer was the one to restart it', async () => {
  server.stderr = '';
  process.kill(server.pid, 'SIGSTOP');
  process.kill(postgres(), 'SIGKILL');
  const newcomer = await serve().finally(() => process.kill(server.pid, 'SIGCONT'));
  await eventually(() => expectData(server));
  await leaseIsBack();
  await newcomer.stop();
});

test("the next start adopts a killed server's PostgreSQL, and Ctrl-C stops it", async () => {
  const pid = postgres();
  await server.stop('SIGKILL');
  server = await serve();
  await expectData(server);
  expect(postgres()).toBe(pid);
  expect((await server.stop('SIGINT')).exitCode).toBe(0);
  expect(postgres()).toBeUndefined();
});

test('a command starts and stops the database by itself, even if a stale pid file names a living process', async () => {
  const pidFile = join(env.WINDLASS_DATA_DIR, 'postgresql', 'data', 'postmaster.pid');
  if (process.platform === 'linux') writeFileSync(pidFile, `${process.pid}\n/gone\n0\n5432\n`, { mode: 0o644 });
  expect(await runCli(['key', 'list'], env)).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('admin') });
  expect(postgres()).toBeUndefined();
});

test('a database that cannot be reached is named, but not its password', async () => {
  const DATABASE_URL = `postgresql://user:hunter2@127.0.0.1:${new URL(server.url).port}/windlass`;
  const { exitCode, stderr } = await runCli(['key', 'list'], { DATABASE_URL });
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/^error: .*DATABASE_URL.*ECONNREFUSED.*\n$/)]);
  expect(stderr).not.toContain('hunter2');
});
