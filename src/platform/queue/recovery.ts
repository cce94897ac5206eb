import type { Job } from 'graphile-worker';
import type pg from 'pg';
import { logger } from '../logger.js';

// graphile-worker leaves a dead worker's jobs locked for four hours. So each worker holds an advisory lock on its id,
// which PostgreSQL frees with the connection, and the others unlock the jobs of any id whose lock is free.

export async function holdWorkerLock(client: pg.Client, workerId: string): Promise<void> {
  await client.query('SELECT pg_advisory_lock(hashtextextended($1, 0))', [workerId]);
}

async function wakeWorkers(client: pg.Client, count: number): Promise<void> {
  await client.query(`SELECT pg_notify('jobs:insert', $1)`, [JSON.stringify({ count })]);
}

/** The grace of two seconds covers a new worker that has its first job before it has its lock. */
export async function freeJobsOfLostWorkers(client: pg.Client, ownIds: string[]): Promise<void> {
  const { rows } = await client.query<{ id: string }>(
    `WITH busy AS MATERIALIZED (
       SELECT DISTINCT locked_by AS id FROM _private_jobs
       WHERE locked_by <> ALL ($1) AND locked_at < now() - interval '2 seconds')
     SELECT id FROM busy WHERE pg_try_advisory_xact_lock(hashtextextended(id, 0))`,
    [ownIds],
  );
  if (rows.length === 0) return;
  const workers = rows.map(({ id }) => id);
  await client.query('SELECT force_unlock_workers($1)', [workers]);
  await wakeWorkers(client, workers.length);
  logger.warn({ workers }, 'Freed the jobs of lost workers');
}

/** Returns jobs that were interrupted through no fault of theirs to their place in the queue, the attempt uncounted. */
export async function handBack(client: pg.Client, jobs: Job[]): Promise<void> {
  for (const job of jobs) {
    await client.query('SELECT force_unlock_workers($1)', [[job.locked_by]]);
    await client.query(
      `SELECT reschedule_jobs(ARRAY[id], run_at := $2, attempts := attempts - 1)
       FROM _private_jobs WHERE id = $1 AND attempts = $3`,
      [job.id, job.run_at, job.attempts],
    );
    await wakeWorkers(client, 1);
  }
}
