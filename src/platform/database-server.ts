import { userError } from '../core/errors.js';
import type { Config } from './config.js';
import { withConnection } from './connections.js';
import { leaseEmbeddedServer } from './embedded/lease.js';

const OLDEST_MAJOR_VERSION = 15;

export interface DatabaseServer {
  url: string;
  release(): Promise<void>;
}

async function checkExternalServer(url: string): Promise<void> {
  const { major, encoding } = await withConnection(url, async (client) => {
    const { rows } = await client.query<{ major: number; encoding: string }>(
      `SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding`,
    );
    return rows[0]!;
  }).catch((error: NodeJS.ErrnoException) => {
    throw userError('UNAVAILABLE', `Cannot connect to the database of DATABASE_URL: ${error.message || error.code}.`);
  });
  if (major < OLDEST_MAJOR_VERSION || encoding !== 'UTF8') {
    throw userError(
      'UNSUPPORTED',
      `DATABASE_URL names PostgreSQL ${major} in ${encoding}; Windlass needs ${OLDEST_MAJOR_VERSION} or later, and a database in UTF8.`,
    );
  }
}

/** The PostgreSQL that the settings name: an external one, or else the one embedded in the data folder. */
export async function openDatabaseServer(config: Pick<Config, 'databaseUrl' | 'dataFolder'>): Promise<DatabaseServer> {
  if (config.databaseUrl === undefined) return leaseEmbeddedServer(config.dataFolder);
  await checkExternalServer(config.databaseUrl);
  return { url: config.databaseUrl, release: () => Promise.resolve() };
}
