import type { Database } from '../database.js';

export interface Job {
  task: string;
  payload: object;
  /** Lower numbers go first; 0 if left out. */
  priority?: number;
  /** A job replaces a waiting one with the same key. If both payloads are lists, they are joined. */
  key?: string;
  /** By the database's clock. */
  runAt?: Date;
  /** Jobs of one queue run one at a time, on whichever worker. */
  queue?: string;
}

export interface Attempt {
  /** Counts from 1. An attempt that a clean shutdown cut short is not counted. */
  attempt: number;
  /** Fires when the worker stops or loses the database. The handler should throw, and the job runs again. */
  signal: AbortSignal;
}

/** Handles one kind of job. A job can run more than once, and one that throws is retried with growing delays. */
export interface Task<Context> {
  name: string;
  /** Each lane has its own places in a worker, so a job never waits for one of another lane. */
  lane?: string;
  /** The fewest places that its lane has in a worker. */
  minPlaces?: number;
  run(context: Context, payload: unknown, attempt: Attempt): Promise<void>;
}

/** Called by every worker, at its start and then at each interval. */
export interface PeriodicTask<Context> {
  name: string;
  everyMs: number;
  run(context: Context, signal: AbortSignal): Promise<void>;
}

/** Inside a transaction, the jobs exist only if it commits. Jobs of one priority start in the order given. */
export async function addJobs(db: Database, jobs: readonly Job[]): Promise<void> {
  if (jobs.length === 0) return;
  const specs = jobs.map(({ task, payload, priority, key, runAt, queue }, position) => ({
    spec: { identifier: task, payload, priority, job_key: key, run_at: runAt, queue_name: queue },
    position,
  }));
  await db.$executeRaw`
    SELECT count(*) FROM add_jobs(ARRAY(
      SELECT json_populate_record(spec, json_build_object(
        'run_at', coalesce((spec).run_at, statement_timestamp() + position * interval '1 microsecond')))
      FROM json_to_recordset(${JSON.stringify(specs)}::json) AS jobs(spec job_spec, position int)
    ))`;
}

export function addJob(db: Database, job: Job): Promise<void> {
  return addJobs(db, [job]);
}

/** Removes waiting jobs. One that has started is not interrupted, but is not retried. */
export async function removeJobs(db: Database, keys: readonly string[]): Promise<void> {
  await db.$executeRaw`SELECT count(remove_job(key)) FROM unnest(${keys}::text[]) AS key`;
}

export async function countJobs(db: Database): Promise<{ waiting: number; running: number }> {
  const [counts] = await db.$queryRaw<[{ waiting: number; running: number }]>`
    SELECT count(*) FILTER (WHERE locked_by IS NULL AND attempts < max_attempts)::int AS waiting,
           count(locked_by)::int AS running
    FROM _private_jobs`;
  return counts;
}
