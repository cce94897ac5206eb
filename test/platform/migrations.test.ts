import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { withConnection } from '../../src/platform/connections.js';
import { migrate, readMigrations } from '../../src/platform/migrations.js';
import { createDatabase } from '../support/database.js';

const migrations = readMigrations();
let database;
const sql = (text) => withConnection(database.url, async (client) => (await client.query(text)).rows);

async function drift() {
  return (await promisify(execFile)(process.execPath, ['scripts/migration.js', '--database', database.url])).stdout;
}

beforeAll(async () => {
  database = await createDatabase();
  await Promise.all([migrate(database.url), migrate(database.url), migrate(database.url)]);
});
afterAll(() => database.drop());

test('processes that start together apply each migration once', async () => {
  const applied = await sql('SELECT migration_name FROM _prisma_migrations ORDER BY finished_at');
  expect(applied.map((row) => row.migration_name)).toEqual(migrations.map(({ name }) => name));
});

test('the migrations and the Prisma schema agree', async () => {
  expect(await drift()).toBe('');
});

test('a missing column shows as drift', async () => {
  await sql('ALTER TABLE "ApiKey" DROP COLUMN "revokedAt"');
  expect(await drift()).toMatch(/ALTER TABLE "ApiKey" ADD COLUMN +"revokedAt"/);
});

test('a migration that fails leaves nothing behind', async () => {
  const broken = { name: '99990101000000_broken', checksum: 'x', sql: 'CREATE TABLE half (); SELECT 1 / 0' };
  await expect(migrate(database.url, [...migrations, broken])).rejects.toThrow('division by zero');
  expect(await sql(`SELECT to_regclass('half') AS half`)).toEqual([{ half: null }]);
  await migrate(database.url);
});

test('data of a newer version, or of an edited migration, is refused', async () => {
  await expect(migrate(database.url, migrations.slice(0, -1))).rejects.toThrow('this version does not know');
  const edited = migrations.with(0, { ...migrations[0], checksum: 'other' });
  await expect(migrate(database.url, edited)).rejects.toThrow(`${migrations[0].name}, which differs`);
});
