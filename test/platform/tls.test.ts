import { execFileSync } from 'node:child_process';
import { appendFileSync, chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withConnection } from '../../src/platform/connections.js';
import { openDatabaseServer } from '../../src/platform/database-server.js';
import { clusterUrl, createClusterIfMissing, startServer, stopServer } from '../../src/platform/embedded/cluster.js';
import { giveToPostgres } from '../../src/platform/embedded/programs.js';
import { openStore } from '../../src/platform/store.js';
import { eventually } from '../support/eventually.js';

// A cluster of its own, whose certificate names `localhost` and not 127.0.0.1. The expectations are libpq's table of modes.
const folder = mkdtempSync(join(tmpdir(), 'windlass-tls-'));
const cluster = join(folder, 'postgresql');
const IS_ENCRYPTED = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
let address;

function makeCertificate(name) {
  const [key, certificate] = ['key', 'crt'].map((ending) => join(folder, `${name}.${ending}`));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=localhost';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'pipe' });
  chmodSync(key, 0o600);
  [key, certificate].forEach(giveToPostgres);
}

function urlOf(host, query) {
  return `${address.replace('127.0.0.1', host)}?${query.replace(/\w+\.crt/, (name) => join(folder, name))}`;
}

async function isEncrypted(host, query) {
  const { url } = await openDatabaseServer({ databaseUrl: urlOf(host, query) });
  return withConnection(url, async (client) => (await client.query(IS_ENCRYPTED)).rows[0].ssl);
}

beforeAll(async () => {
  chmodSync(folder, 0o755);
  await createClusterIfMissing(cluster);
  ['server', 'other'].forEach(makeCertificate);
  appendFileSync(
    join(cluster, 'data', 'postgresql.conf'),
    `fsync = off\nssl = on\nssl_cert_file = '../../server.crt'\nssl_key_file = '../../server.key'\n`,
  );
  address = clusterUrl(cluster, await startServer(cluster));
});

afterAll(async () => {
  await stopServer(cluster);
  rmSync(folder, { recursive: true });
});

test.each([
  ['127.0.0.1', '', true],
  ['127.0.0.1', 'sslmode=disable', false],
  ['127.0.0.1', 'sslmode=allow', false],
  ['127.0.0.1', 'sslmode=prefer', true],
  ['127.0.0.1', 'sslmode=require', true],
  ['127.0.0.1', 'sslmode=no-verify', true],
  ['127.0.0.1', 'sslmode=require&sslrootcert=server.crt', true],
  ['127.0.0.1', 'sslmode=verify-ca&sslrootcert=server.crt', true],
  ['localhost', 'sslmode=verify-full&sslrootcert=server.crt', true],
])('%s with "%s" connects; encrypted: %s', async (host, query, encrypted) => {
  expect(await isEncrypted(host, query)).toBe(encrypted);
});

test.each([
  ['sslmode=require&sslrootcert=other.crt', 'sslrootcert=FILE'],
  ['sslmode=verify-ca&sslrootcert=other.crt', 'sslrootcert=FILE'],
  ['sslmode=verify-ca', 'sslrootcert=FILE'],
  ['sslmode=verify-full&sslrootcert=system', 'sslrootcert=FILE'],
  ['ssl=true', 'sslrootcert=FILE'],
  ['sslmode=verify-full&sslrootcert=server.crt', 'the host that the certificate names'],
  ['sslmode=verify-ca&sslrootcert=absent.crt', 'absent.crt, the file of sslrootcert: ENOENT'],
  ['sslmode=required', 'sslmode must be one of'],
])('"%s" is refused with its cure', async (query, cure) => {
  await expect(isEncrypted('127.0.0.1', query)).rejects.toThrow(cure);
});

test('where the server insists on TLS, `allow` takes it, and so does every connection of a store', async () => {
  writeFileSync(join(cluster, 'data', 'pg_hba.conf'), 'hostssl all all 127.0.0.1/32 scram-sha-256\n');
  await withConnection(urlOf('127.0.0.1', 'sslmode=require'), (client) => client.query('SELECT pg_reload_conf()'));
  await eventually(() => isEncrypted('127.0.0.1', 'sslmode=allow'));
  const store = await openStore({ databaseUrl: urlOf('127.0.0.1', 'sslmode=verify-ca&sslrootcert=server.crt') });
  expect(await store.db.$queryRawUnsafe(IS_ENCRYPTED).finally(store.close)).toEqual([{ ssl: true }]);
});

test('where the server has no TLS, `prefer` goes without and `require` refuses', async () => {
  writeFileSync(join(cluster, 'data', 'pg_hba.conf'), 'host all all 127.0.0.1/32 scram-sha-256\n');
  appendFileSync(join(cluster, 'data', 'postgresql.conf'), 'ssl = off\n');
  await withConnection(urlOf('127.0.0.1', 'sslmode=require'), (client) => client.query('SELECT pg_reload_conf()'));
  await eventually(async () => !(await isEncrypted('127.0.0.1', 'sslmode=prefer')));
  await expect(isEncrypted('127.0.0.1', 'sslmode=require')).rejects.toThrow('does not support SSL');
});
