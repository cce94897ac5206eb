import { Logger, runMigrations } from 'graphile-worker';
import pg from 'pg';
import { schemasOf } from './connection-url.js';
import { createPool, createSchemaIfMissing } from './connections.js';
import { logger } from './logger.js';

// SQL names the queue's tables and functions without their schema, which every connection has on its search path.

/** Its messages repeat ours, job by job and connection by connection. */
const queueLogger = new Logger(() => (level, message) => logger.debug({ queueLevel: level }, message));

export function queueOptions(url: string) {
  return { schema: schemasOf(url).queue, logger: queueLogger };
}

/** Left to itself, graphile-worker asks for the right to create schemas, and adopts any table that is called `migrations`. */
async function createHistoryIfMissing(client: pg.ClientBase, schema: string): Promise<void> {
  const table = `${pg.escapeIdentifier(schema)}.migrations`;
  await createSchemaIfMissing(client, schema);
  const found = await client.query(
    `SELECT FROM pg_attribute WHERE attrelid = to_regclass($1) AND attname = 'breaking'`,
    [table],
  );
  if (found.rowCount) return;
  await client.query(
    `CREATE TABLE ${table} (id int PRIMARY KEY, ts timestamptz NOT NULL DEFAULT now(), breaking boolean NOT NULL DEFAULT false)`,
  );
}

/** Row security would show the queue as empty to every role but its owner, a backup's included. Grants still guard it. */
async function liftRowSecurity(client: pg.ClientBase, schema: string): Promise<void> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT oid::regclass::text AS name FROM pg_class
     WHERE relnamespace = quote_ident($1)::regnamespace AND relrowsecurity AND starts_with(relname, '_private_')`,
    [schema],
  );
  for (const { name } of rows) await client.query(`ALTER TABLE ${name} DISABLE ROW LEVEL SECURITY`);
}

/** `client` holds the lock on migrating. */
export async function migrateQueue(client: pg.ClientBase, url: string): Promise<void> {
  const options = queueOptions(url);
  await createHistoryIfMissing(client, options.schema);
  const pgPool = createPool(url, { max: 2 });
  try {
    await runMigrations({ pgPool, ...options });
  } finally {
    await pgPool.end();
  }
  await liftRowSecurity(client, options.schema);
}
