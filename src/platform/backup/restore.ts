import { createReadStream } from 'node:fs';
import { pipeline as connectStreams } from 'node:stream';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { userError } from '../../core/errors.js';
import { withConnection } from '../connections.js';
import { applyMigration, checkHistory, lockMigrations, readMigrations } from '../migrations.js';
import { migrateQueue } from '../queue/graphile.js';
import { BACKUP_FORMAT, DamagedBackupError, sectionReader, type Manifest } from './archive.js';
import { copyTarget, listTables } from './tables.js';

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
async function withGuardsLifted(client: pg.Client, load: () => Promise<void>): Promise<void> {
  const { rows: guards } = await client.query<{ lift: string; restore: string }>(
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS lift,
            format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS restore
     FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace
     UNION ALL
     SELECT format('ALTER TABLE %s DISABLE TRIGGER USER', oid::regclass),
            format('ALTER TABLE %s ENABLE TRIGGER USER', oid::regclass)
     FROM pg_class WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace`,
  );
  for (const { lift } of guards) await client.query(lift);
  await load();
  for (const { restore } of guards) await client.query(restore);
}

async function restoreInto(url: string, reader: Reader): Promise<Manifest> {
  const manifest = await readManifest(reader);
  const migrations = readMigrations();
  checkHistory(manifest.migrations, migrations);
  await withConnection(url, async (client) => {
    await lockMigrations(client);
    if ((await listTables(client)).length > 0) {
      throw userError(
        'INVALID_STATE',
        'The database already has tables, and a restore overwrites nothing. Name a new WINDLASS_DATA_DIR, or an empty database in DATABASE_URL.',
      );
    }
    await migrateQueue(url);
    await client.query('BEGIN');
    for (const migration of migrations) {
      if (manifest.migrations.some(({ name }) => name === migration.name)) await applyMigration(client, migration);
    }
    await withGuardsLifted(client, async () => {
      for (const table of manifest.tables) {
        // A migration may have put in rows that the backup holds too.
        await client.query(`TRUNCATE ${pg.escapeIdentifier(table.name)}`);
        await pipeline(reader.section(), client.query(copyFrom(`COPY ${copyTarget(table)} FROM STDIN`)));
      }
    });
    await reader.end();
    for (const { name, value } of manifest.sequences) {
      await client.query('SELECT setval(quote_ident($1), $2)', [name, value]);
    }
    await client.query(
      'SELECT graphile_worker.add_jobs(ARRAY(SELECT job FROM json_populate_recordset(NULL::graphile_worker.job_spec, $1) AS job))',
      [JSON.stringify(manifest.jobs)],
    );
    await client.query('COMMIT');
    await client.query('ANALYZE');
  });
  return manifest;
}

/** Fills an empty database in one transaction, with the tables as they were; newer migrations apply at the next start. */
export async function restoreBackup(url: string, path: string): Promise<Manifest> {
  // An error of either stream reaches the reader through the second.
  const content = connectStreams(createReadStream(path), createGunzip(), () => undefined);
  try {
    return await restoreInto(url, sectionReader(content));
  } catch (error) {
    const isDamage = error instanceof DamagedBackupError || BAD_ROWS.test((error as pg.DatabaseError).code ?? '');
    if (!isDamage) throw error;
    throw userError(
      'INVALID_INPUT',
      `${path} is not a whole backup: ${(error as Error).message}. Nothing was restored.`,
    );
  } finally {
    content.destroy();
  }
}
