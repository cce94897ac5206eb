import { Logger, runMigrations } from 'graphile-worker';
import { createPool } from '../connections.js';
import { logger } from '../logger.js';

/** Its messages repeat ours, job by job and connection by connection. */
export const queueLogger = new Logger(() => (level, message) => logger.debug({ queueLevel: level }, message));

export async function migrateQueue(url: string): Promise<void> {
  const pgPool = createPool(url, { max: 2 });
  try {
    await runMigrations({ pgPool, logger: queueLogger });
  } finally {
    await pgPool.end();
  }
}
