import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { userError } from '../core/errors.js';
import { sha256 } from '../core/hash.js';
import { packagePath } from '../core/package.js';
import { schemasOf } from './connection-url.js';
import { createSchemaIfMissing, withConnection } from './connections.js';
import { explainMigrationError } from './database-errors.js';
import { logger } from './logger.js';
import { migrateQueue } from './graphile.js';

// The lock and the table are those of `prisma migrate deploy`, so either tool can follow the other.
const MIGRATION_LOCK = 72_707_369;
/** Tells a store that was put where DATABASE_URL said from one of release 1.0.0. */
export const HISTORY_COMMENT = 'The migrations of Windlass.';
const HISTORY_COLUMNS = `
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0`;

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

export type AppliedMigration = Omit<Migration, 'sql'>;

export function readMigrations(): Migration[] {
  const folder = packagePath('prisma', 'migrations');
  const names = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? entry.name : [],
  );
  return names.sort().map((name) => {
    // A checkout on Windows may have changed the line ends.
    const sql = readFileSync(join(folder, name, 'migration.sql'), 'utf8').replaceAll('\r\n', '\n');
    return { name, sql, checksum: sha256(sql) };
  });
}

async function hasHistory(client: pg.ClientBase): Promise<boolean> {
  const found = await client.query(`SELECT WHERE to_regclass('_prisma_migrations') IS NOT NULL`);
  return found.rowCount === 1;
}

export async function readAppliedMigrations(client: pg.ClientBase): Promise<AppliedMigration[]> {
  if (!(await hasHistory(client))) return [];
  const { rows } = await client.query<AppliedMigration>(
    `SELECT migration_name AS name, checksum FROM _prisma_migrations
     WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL ORDER BY migration_name`,
  );
  return rows;
}

/** Refuses data whose history this version of Windlass does not share. */
export function checkHistory(applied: AppliedMigration[], known: Migration[]): void {
  for (const { name, checksum } of applied) {
    const migration = known.find((candidate) => candidate.name === name);
    if (migration?.checksum === checksum) continue;
    const fault = migration ? 'differs from the one in this version' : 'this version does not know';
    throw userError(
      'INVALID_STATE',
      `The data has the migration ${name}, which ${fault}. Use the version of Windlass that wrote it, or another WINDLASS_DATA_DIR or DATABASE_URL. Beside another program's migrations, add ?schema=NAME to the URL.`,
    );
  }
}

/** Takes the lock on migrating, which lasts as long as the connection, and returns what has been applied. */
export async function lockMigrations(client: pg.ClientBase, url: string): Promise<AppliedMigration[]> {
  await client.query('SELECT pg_advisory_lock($1)', [MIGRATION_LOCK]);
  const schema = schemasOf(url).tables;
  await createSchemaIfMissing(client, schema);
  // Named in full, since PostgreSQL would pass over a schema on the search path that the role may not use.
  const history = `${pg.escapeIdentifier(schema)}._prisma_migrations`;
  if (!(await hasHistory(client))) {
    await client.query(
      `CREATE TABLE ${history} (${HISTORY_COLUMNS}); COMMENT ON TABLE ${history} IS '${HISTORY_COMMENT}'`,
    );
  }
  // A role that can only read must not get as far as a server that is ready.
  await client.query(`DELETE FROM ${history} WHERE false`);
  return readAppliedMigrations(client);
}

export async function applyMigration(client: pg.ClientBase, { name, sql, checksum }: Migration): Promise<void> {
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksum, name],
  );
}

/** Brings the tables and the job queue up to date. Processes that start together take turns. */
export function migrate(url: string, migrations = readMigrations()): Promise<void> {
  return withConnection(url, async (client) => {
    const applied = await lockMigrations(client, url);
    checkHistory(applied, migrations);
    for (const migration of migrations.filter(({ name }) => !applied.some((done) => done.name === name))) {
      await client.query('BEGIN');
      await applyMigration(client, migration);
      await client.query('COMMIT');
      logger.debug({ migration: migration.name }, 'Applied a migration');
    }
    await migrateQueue(client, url);
  }).catch((error: unknown) => explainMigrationError(error, schemasOf(url)));
}
