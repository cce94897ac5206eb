import { statfs } from 'node:fs/promises';
import type pg from 'pg';
import { isDiskFull } from './database-errors.js';
import { logger } from './logger.js';

/** PostgreSQL stops dead when it cannot begin another 16 MiB file of its log. */
const LEAST_FREE_BYTES = 32 * 2 ** 20;
const REMEMBER_MS = 10_000;

/** These rows outgrow the smallest `work_mem`, so PostgreSQL writes a temporary file. That needs no right of any kind. */
const WRITE_PROBE = `SET LOCAL work_mem = '64kB'; SELECT count(*) FROM generate_series(1, 5000)`;

export interface DiskState {
  isFull: boolean;
  /** Known only for the embedded database. */
  freeBytes?: number;
}

/** An external server does not tell its free space, so a full disk shows by the writes that it refuses, ours or a probe's. */
export function watchDisk(pool: pg.Pool, dataFolder: string | undefined, now: () => Date): () => Promise<DiskState> {
  let refusedAtMs = -Infinity;
  let probedAtMs = -Infinity;
  const isRecent = (timeMs: number) => Math.abs(now().getTime() - timeMs) < REMEMBER_MS;

  pool.on('connect', (client) =>
    (client as pg.PoolClient & pg.Client).connection.on('errorMessage', (err: unknown) => {
      if (!isDiskFull(err)) return;
      if (!isRecent(refusedAtMs)) logger.error({ err }, "The database's disk is full");
      refusedAtMs = now().getTime();
    }),
  );

  return async () => {
    if (dataFolder !== undefined) {
      const { bavail, bsize } = await statfs(dataFolder);
      return { isFull: bavail * bsize < LEAST_FREE_BYTES || isRecent(refusedAtMs), freeBytes: bavail * bsize };
    }
    if (!isRecent(probedAtMs)) {
      probedAtMs = now().getTime();
      await pool.query(WRITE_PROBE).catch(() => undefined);
    }
    return { isFull: isRecent(refusedAtMs) };
  };
}
