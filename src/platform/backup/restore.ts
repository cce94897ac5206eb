import { createReadStream } from 'node:fs';
import { pipeline as connectStreams, Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { finished, pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { userError } from '../../core/errors.js';
import { schemasOf } from '../connection-url.js';
import { withConnection } from '../connections.js';
import { explainMigrationError } from '../database-errors.js';
import { applyMigration, checkHistory, lockMigrations, readMigrations } from '../migrations.js';
import { migrateQueue } from '../graphile.js';
import { BACKUP_FORMAT, DamagedBackupError, sectionReader, type Manifest } from './archive.js';
import { copyTarget, listSequences, listTables, quotedNames, type Table } from './tables.js';

type Reader = ReturnType<typeof sectionReader>;

/** SQLSTATE classes of malformed values and broken constraints. */
const BAD_ROWS = /^2[23]/;

async function readManifest(reader: Reader): Promise<Manifest> {
  const manifest = (await json(reader.section()).catch((error: unknown) => {
    if (error instanceof DamagedBackupError) throw error;
  })) as Manifest | undefined;
  if (manifest?.format !== BACKUP_FORMAT) throw new DamagedBackupError(`it is not in the format ${BACKUP_FORMAT}`);
  return manifest;
}

/** Rows arrive table by table, so foreign keys and triggers wait. The owner of the tables may do this; no superuser is needed. */
async function withGuardsLifted(client: pg.Client, tables: Table[], load: () => Promise<void>): Promise<void> {
  const { rows: guards } = await client.query<{ lift: string; restore: string }>(
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS lift,
            format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS restore
     FROM pg_constraint WHERE contype = 'f' AND conrelid = ANY($1::regclass[])
     UNION ALL
     SELECT format('ALTER TABLE %s DISABLE TRIGGER USER', oid::regclass),
            format('ALTER TABLE %s ENABLE TRIGGER USER', oid::regclass)
     FROM pg_class WHERE oid = ANY($1::regclass[])`,
    [quotedNames(tables)],
  );
  for (const { lift } of guards) await client.query(lift);
  await load();
  for (const { restore } of guards) await client.query(restore);
}

export interface Restored extends Manifest {
  /** Other people's tables, which release 1.0.0 put into its backups without their definitions. */
  skippedTables: string[];
}

async function loadRows(client: pg.Client, manifest: Manifest, reader: Reader): Promise<Restored> {
  const tables = await listTables(client);
  const isOurs = (table: Table) => tables.some(({ name }) => name === table.name);
  await withGuardsLifted(client, tables, async () => {
    for (const table of manifest.tables) {
      if (isOurs(table)) {
        // A migration may have put in rows that the backup holds too.
        await client.query(`TRUNCATE ${pg.escapeIdentifier(table.name)}`);
        await pipeline(reader.section(), client.query(copyFrom(`COPY ${copyTarget(table)} FROM STDIN`)));
      } else {
        await finished(Readable.from(reader.section()).resume());
      }
    }
  });
  await reader.end();
  const sequences = await listSequences(client, tables);
  for (const { name, value } of manifest.sequences) {
    if (sequences.includes(name)) await client.query('SELECT setval(quote_ident($1), $2)', [name, value]);
  }
  await client.query('SELECT add_jobs(ARRAY(SELECT job FROM json_populate_recordset(NULL::job_spec, $1) AS job))', [
    JSON.stringify(manifest.jobs),
  ]);
  const skippedTables = manifest.tables.filter((table) => !isOurs(table)).map(({ name }) => name);
  return { ...manifest, tables: manifest.tables.filter(isOurs), skippedTables };
}

async function restoreInto(url: string, reader: Reader): Promise<Restored> {
  const manifest = await readManifest(reader);
  const migrations = readMigrations();
  checkHistory(manifest.migrations, migrations);
  return withConnection(url, async (client) => {
    if ((await lockMigrations(client, url)).length > 0) {
      throw userError(
        'INVALID_STATE',
        'The database already has tables, and a restore overwrites nothing. Name a new WINDLASS_DATA_DIR, or an empty database in DATABASE_URL.',
      );
    }
    await migrateQueue(client, url);
    await client.query('BEGIN');
    for (const migration of migrations) {
      if (manifest.migrations.some(({ name }) => name === migration.name)) await applyMigration(client, migration);
    }
    const restored = await loadRows(client, manifest, reader);
    await client.query('COMMIT');
    await client.query(`ANALYZE ${quotedNames(restored.tables).join()}`);
    return restored;
  });
}

/** Fills an empty database in one transaction, with the tables as they were; newer migrations apply at the next start. */
export async function restoreBackup(url: string, path: string): Promise<Restored> {
  // An error of either stream reaches the reader through the second.
  const content = connectStreams(createReadStream(path), createGunzip(), () => undefined);
  try {
    return await restoreInto(url, sectionReader(content));
  } catch (error) {
    const isDamage = error instanceof DamagedBackupError || BAD_ROWS.test((error as pg.DatabaseError).code ?? '');
    if (!isDamage) return explainMigrationError(error, schemasOf(url));
    throw userError(
      'INVALID_INPUT',
      `${path} is not a whole backup: ${(error as Error).message}. Nothing was restored.`,
    );
  } finally {
    content.destroy();
  }
}
