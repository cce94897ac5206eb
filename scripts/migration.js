// After a change to prisma/models and a build, `npm run migration NAME` writes the migration that makes it.
// Without a name it prints the SQL. It works in a scratch database, or only reads the one of `--database URL`.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { leaseEmbeddedServer } from '../dist/platform/embedded-lease.js';
import { migrate, readMigrations } from '../dist/platform/migrations.js';
import { projectRoot, writeAtomically } from './files.js';
import { schemaDrift } from './schema-drift.js';

async function driftFromMigrations() {
  const folder = mkdtempSync(join(tmpdir(), 'windlass-migration-'));
  const server = await leaseEmbeddedServer(folder);
  try {
    await migrate(server.url);
    return await schemaDrift(server.url);
  } finally {
    await server.release();
    rmSync(folder, { recursive: true });
  }
}

/** Migrations apply in the order of their names, so a new one sorts last even if this clock is behind. */
function nextTimestamp() {
  const now = Number(new Date().toISOString().replace(/\D/g, '').slice(0, 14));
  return Math.max(now, parseInt(readMigrations().at(-1).name) + 1);
}

const { values, positionals } = parseArgs({ options: { database: { type: 'string' } }, allowPositionals: true });
const sql = await (values.database ? schemaDrift(values.database) : driftFromMigrations());
if (sql === '') {
  console.error('The migrations and the Prisma schema agree.');
} else if (positionals.length === 0) {
  console.log(sql);
} else {
  const name = `${nextTimestamp()}_${positionals.join('_').replace(/\W+/g, '_')}`;
  writeAtomically(join(projectRoot, 'prisma', 'migrations', name, 'migration.sql'), sql);
  console.error(`Wrote prisma/migrations/${name}. Read it, and add any CHECK or trigger by hand.`);
}
