import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { userError } from '../../core/errors.js';
import { WINDLASS_VERSION } from '../../core/package.js';
import { schemasOf } from '../connection-url.js';
import { withConnection } from '../connections.js';
import { isDenied } from '../database-errors.js';
import { checkHistory, readAppliedMigrations, readMigrations } from '../migrations.js';
import { BACKUP_FORMAT, writeSection, type Manifest } from './archive.js';
import { copyTarget, listSequences, listTables } from './tables.js';

/** Not from `pg_sequences`, which shows no value to a role that may not read it. */
async function readSequences(client: pg.Client, names: string[]): Promise<Manifest['sequences']> {
  const sequences = [];
  for (const name of names) {
    const { rows } = await client.query<{ value: string }>(
      `SELECT last_value AS value FROM ${pg.escapeIdentifier(name)} WHERE is_called`,
    );
    sequences.push(...rows.map(({ value }) => ({ name, value })));
  }
  return sequences;
}

async function readManifest(client: pg.Client, url: string): Promise<Manifest> {
  const migrations = await readAppliedMigrations(client);
  // This version would take the tables of a newer one for somebody else's, and leave them out.
  checkHistory(migrations, readMigrations());
  const tables = [];
  for (const table of await listTables(client)) {
    const counted = await client.query<{ count: string }>(`SELECT count(*) FROM ${pg.escapeIdentifier(table.name)}`);
    tables.push({ ...table, rows: Number(counted.rows[0]!.count) });
  }
  if (!tables.some(({ name }) => name === 'AuditEvent')) {
    throw userError('NOT_FOUND', 'There is nothing to back up here. Check WINDLASS_DATA_DIR and DATABASE_URL.');
  }
  const queue = pg.escapeIdentifier(schemasOf(url).queue);
  // The public view of the jobs leaves out their payloads.
  const jobs = await client.query<object>(
    `SELECT identifier, payload, priority, key AS job_key, run_at::text, queue_name
     FROM ${queue}._private_jobs JOIN ${queue}._private_tasks AS tasks ON tasks.id = task_id
       LEFT JOIN ${queue}._private_job_queues AS queues ON queues.id = job_queue_id`,
  );
  return {
    format: BACKUP_FORMAT,
    windlassVersion: WINDLASS_VERSION,
    migrations,
    tables,
    sequences: await readSequences(client, await listSequences(client, tables)),
    jobs: jobs.rows,
  };
}

async function* sectionsOf(client: pg.Client, manifest: Manifest): AsyncGenerator<Buffer> {
  yield* writeSection([Buffer.from(JSON.stringify(manifest))]);
  for (const table of manifest.tables) yield* writeSection(client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`)));
}

function explainDenial(error: Error): never {
  if (!isDenied(error)) throw error;
  throw userError(
    'FORBIDDEN',
    `The role of DATABASE_URL cannot read the whole store, so nothing was written: ${error.message}. Back up as the tables' owner, or as a role with pg_read_all_data and BYPASSRLS.`,
  );
}

/** Writes one moment of the database to a file, while others go on using it. The file appears only when it is whole. */
export function writeBackup(url: string, path: string): Promise<Manifest> {
  return withConnection(url, async (client) => {
    // With row security off, rows that are hidden from this role are an error and not a gap.
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL row_security = off');
    const manifest = await readManifest(client, url).catch(explainDenial);
    const draft = `${path}.${process.pid}.draft`;
    try {
      const file = createWriteStream(draft, { mode: 0o600, flags: 'wx', flush: true });
      await pipeline(sectionsOf(client, manifest), createGzip({ level: 1 }), file);
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      const { path: failedPath, syscall, code } = error as NodeJS.ErrnoException;
      if (code === 'ENOSPC') throw userError('DISK_FULL', `Cannot write ${path}: its disk is full.`);
      throw failedPath || syscall === 'write' ? userError('INVALID_INPUT', `Cannot write ${path}: ${code}.`) : error;
    }
    return manifest;
  });
}
