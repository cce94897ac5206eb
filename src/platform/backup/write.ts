import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { userError } from '../../core/errors.js';
import { WINDLASS_VERSION } from '../../core/package.js';
import { withConnection } from '../connections.js';
import { readAppliedMigrations } from '../migrations.js';
import { BACKUP_FORMAT, writeSection, type Manifest } from './archive.js';
import { copyTarget, listTables } from './tables.js';

async function readManifest(client: pg.Client): Promise<Manifest> {
  const tables = [];
  for (const table of await listTables(client)) {
    const counted = await client.query<{ count: string }>(`SELECT count(*) FROM ${pg.escapeIdentifier(table.name)}`);
    tables.push({ ...table, rows: Number(counted.rows[0]!.count) });
  }
  if (!tables.some(({ name }) => name === 'AuditEvent')) {
    throw userError('NOT_FOUND', 'There is nothing to back up here. Check WINDLASS_DATA_DIR and DATABASE_URL.');
  }
  const sequences = await client.query<Manifest['sequences'][number]>(
    `SELECT sequencename AS name, last_value AS value FROM pg_sequences
     WHERE schemaname = current_schema() AND last_value IS NOT NULL`,
  );
  // The public view of the jobs leaves out their payloads.
  const jobs = await client.query<object>(
    `SELECT identifier, payload, priority, key AS job_key, run_at::text
     FROM graphile_worker._private_jobs JOIN graphile_worker._private_tasks AS tasks ON tasks.id = task_id`,
  );
  return {
    format: BACKUP_FORMAT,
    windlassVersion: WINDLASS_VERSION,
    migrations: await readAppliedMigrations(client),
    tables,
    sequences: sequences.rows,
    jobs: jobs.rows,
  };
}

async function* sectionsOf(client: pg.Client, manifest: Manifest): AsyncGenerator<Buffer> {
  yield* writeSection([Buffer.from(JSON.stringify(manifest))]);
  for (const table of manifest.tables) yield* writeSection(client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`)));
}

/** Writes one moment of the database to a file, while others go on using it. The file appears only when it is whole. */
export function writeBackup(url: string, path: string): Promise<Manifest> {
  return withConnection(url, async (client) => {
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    const manifest = await readManifest(client);
    const draft = `${path}.${process.pid}.draft`;
    try {
      const file = createWriteStream(draft, { mode: 0o600, flags: 'wx', flush: true });
      await pipeline(sectionsOf(client, manifest), createGzip({ level: 1 }), file);
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      const { path: failedPath, syscall, code } = error as NodeJS.ErrnoException;
      throw failedPath || syscall === 'write' ? userError('INVALID_INPUT', `Cannot write ${path}: ${code}.`) : error;
    }
    return manifest;
  });
}
