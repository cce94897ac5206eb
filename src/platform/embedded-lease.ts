import { chmodSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import lockfile from 'proper-lockfile';
import { UserError, userError } from '../core/errors.js';
import { connectAnd, keepConnected } from './connections.js';
import { isDatabaseUnavailable } from './database-errors.js';
import { logger } from './logger.js';
import {
  clusterUrl,
  createClusterIfMissing,
  lastLogLines,
  runningPort,
  startServer,
  stopServer,
} from './embedded/cluster.js';

const LEASE_LOCK = 8_741_100_002;
const START_ATTEMPTS = 20;

async function withFolderLock<Result>(dataFolder: string, work: () => Promise<Result>): Promise<Result> {
  const unlock = await lockfile.lock(dataFolder, {
    lockfilePath: join(dataFolder, 'lock'),
    stale: 5_000,
    update: 1_000,
    retries: { retries: 6_000, factor: 1, minTimeout: 100 },
    onCompromised: (err) => logger.warn({ err }, 'Lost the lock on the data folder'),
  });
  try {
    return await work();
  } finally {
    await unlock().catch((err: unknown) => logger.warn({ err }, 'Could not unlock the data folder'));
  }
}

function prepareDataFolder(path: string): string {
  mkdirSync(path, { recursive: true });
  // Root's PostgreSQL runs as `nobody`, who must pass through. The cluster's own folder stays private.
  if (process.getuid?.() === 0) chmodSync(path, statSync(path).mode | 0o001);
  return realpathSync(path);
}

async function isLastUser(lease: pg.Client): Promise<boolean> {
  try {
    const { rows } = await lease.query<{ alone: boolean }>('SELECT pg_try_advisory_lock($1) AS alone', [LEASE_LOCK]);
    await lease.query('SELECT pg_advisory_unlock_all()');
    return rows[0]!.alone;
  } catch {
    // The lease broke as the server restarted. Any other user starts it again.
    return true;
  } finally {
    await lease.end();
  }
}

async function lease(dataFolder: string) {
  const cluster = join(dataFolder, 'postgresql');
  let port: number | undefined;

  async function startAndConnect(attempt = 1): Promise<pg.Client> {
    try {
      await createClusterIfMissing(cluster);
      port = runningPort(cluster) ?? (await startServer(cluster, port));
      return await connectAnd(clusterUrl(cluster, port), (client) =>
        client.query('SELECT pg_advisory_lock_shared($1)', [LEASE_LOCK]),
      );
    } catch (error) {
      // A server may be on its way up or down, or the children of a killed one still leaving.
      const isPassing = isDatabaseUnavailable(error) || lastLogLines(cluster).includes('is still in use');
      if (!isPassing || attempt === START_ATTEMPTS) throw error;
      await sleep(250);
      return startAndConnect(attempt + 1);
    }
  }

  const connection = await keepConnected('embedded PostgreSQL', () => withFolderLock(dataFolder, startAndConnect));
  async function release(): Promise<void> {
    const client = await connection.release();
    await withFolderLock(dataFolder, async () => {
      if ((await isLastUser(client)) && runningPort(cluster) !== undefined) await stopServer(cluster);
    });
  }
  return { url: clusterUrl(cluster, port!), release };
}

/**
 * Shares the data folder's PostgreSQL between processes. The first starts it, any of them restarts it if it dies, and
 * the last to leave stops it. A lease is a lock held by a connection, so a killed process leaves none behind.
 */
export async function leaseEmbeddedServer(dataFolder: string) {
  try {
    return await lease(prepareDataFolder(dataFolder));
  } catch (error) {
    if (error instanceof UserError) throw error;
    const cause = `${(error as Error).message} ${lastLogLines(join(dataFolder, 'postgresql'))}`.replace(/\s+/g, ' ');
    throw userError(
      'UNAVAILABLE',
      `PostgreSQL cannot start in ${dataFolder}: ${cause.trim()}. Set WINDLASS_DATA_DIR to another folder, or set DATABASE_URL.`,
    );
  }
}
