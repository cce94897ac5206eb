import { randomBytes } from 'node:crypto';
import { mkdirSync, statSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { withConnection } from '../../dist/platform/connections.js';
import { openDatabaseServer } from '../../dist/platform/database-server.js';

/** Kept between runs, which saves making a cluster each time. Its server runs only while a test uses it. */
function sharedDataFolder() {
  const { uid } = userInfo();
  const folder = join(tmpdir(), `windlass-test-postgres-${uid}`);
  mkdirSync(folder, { recursive: true });
  if (uid >= 0 && statSync(folder).uid !== uid) throw new Error(`${folder} belongs to another user.`);
  return folder;
}

/** An empty database in the PostgreSQL of TEST_DATABASE_URL, or else in an embedded one that all tests share. */
export async function createDatabase() {
  const databaseUrl = process.env.TEST_DATABASE_URL || undefined;
  const server = await openDatabaseServer({ databaseUrl, dataFolder: databaseUrl ? '' : sharedDataFolder() });
  const run = (sql) => withConnection(server.url, (client) => client.query(sql));
  const name = `windlass_test_${randomBytes(8).toString('hex')}`;
  await run(`CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8'`);
  await run(`ALTER DATABASE ${name} SET synchronous_commit = off`);
  return {
    url: Object.assign(new URL(databaseUrl ?? server.url), { pathname: name }).href,
    async drop() {
      await run(`DROP DATABASE ${name} WITH (FORCE)`).finally(() => server.release());
    },
  };
}
