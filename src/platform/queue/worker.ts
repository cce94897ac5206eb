import { runTaskList, type Job, type JobHelpers } from 'graphile-worker';
import { createPool, withConnection } from '../connections.js';
import { isDatabaseUnavailable } from '../database-errors.js';
import { logger } from '../logger.js';
import { queueOptions } from '../graphile.js';
import type { PeriodicTask, Task } from './jobs.js';
import { freeJobsOfLostWorkers, handBack, holdWorkerLock } from './recovery.js';
import { pause, repeat } from './repeat.js';

const RECOVERY_INTERVAL_MS = 1_000;
const RECONNECT_GRACE_MS = 2_000;
const RESTART_PAUSE_MS = 250;

const QUEUE_OPTIONS = {
  noHandleSignals: true,
  pollInterval: 1_000,
  // Unless it batches them, graphile-worker does not await these writes, and a lost database would end the process.
  preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
};

export interface WorkerOptions<Context> {
  url: string;
  /** Jobs in hand at once, in each lane. */
  concurrency: number;
  context: Context;
  tasks: readonly Task<Context>[];
  periodicTasks: readonly PeriodicTask<Context>[];
}

export interface Worker {
  /** Interrupts the jobs in hand and gives them back to the queue. */
  stop(): Promise<void>;
}

/**
 * Takes jobs under one id for each lane until told to stop or cut off from the database. Once its lock is gone others may take
 * its jobs, so it drops them, and the next shift starts under new ids.
 */
function workShift<Context>(options: WorkerOptions<Context>, stopped: AbortSignal, interrupted: Job[]) {
  return withConnection(options.url, async (client) => {
    await handBack(client, interrupted.splice(0));
    if (stopped.aborted) return;
    const shift = new AbortController();
    const end = () => shift.abort();
    const { signal } = shift;
    client.once('end', end);
    stopped.addEventListener('abort', end, { signal });

    const handlerOf = (task: Task<Context>) => async (payload: unknown, helpers: JobHelpers) => {
      const { id, attempts: attempt } = helpers.job;
      try {
        signal.throwIfAborted();
        await task.run(options.context, payload, { attempt, signal });
      } catch (err) {
        if (isDatabaseUnavailable(err)) end();
        if (signal.aborted) interrupted.push(helpers.job);
        else logger.error({ err, task: task.name, job: id, attempt }, 'A job failed and will be retried');
        throw err;
      }
    };

    const lanes = [...new Set(options.tasks.map((task) => task.lane))];
    // Each lane keeps one connection to listen on.
    const pgPool = createPool(options.url, { max: lanes.length + 2 });
    const pools = lanes.map((lane) => {
      const tasks = options.tasks.filter((task) => task.lane === lane);
      const concurrency = Math.max(options.concurrency, ...tasks.map((task) => task.minPlaces ?? 0));
      return runTaskList(
        { ...QUEUE_OPTIONS, ...queueOptions(options.url), concurrency },
        Object.fromEntries(tasks.map((task) => [task.name, handlerOf(task)])),
        pgPool,
      );
    });
    const ids = pools.map(({ id }) => id);
    for (const { promise } of pools) promise.then(end, end);
    try {
      for (const id of ids) await holdWorkerLock(client, id);
      // After a restart of the database every lock is free. The living get time to hand back their own jobs, uncounted.
      await pause(RECONNECT_GRACE_MS, signal);
      await repeat('recovery', RECOVERY_INTERVAL_MS, signal, () => freeJobsOfLostWorkers(client, ids));
    } finally {
      end();
      await Promise.allSettled(pools.map(async (pool) => pool.gracefulShutdown()));
      await pgPool.end();
    }
    if (stopped.aborted) await handBack(client, interrupted);
  });
}

export function startQueueWorker<Context>(options: WorkerOptions<Context>): Worker {
  const stopping = new AbortController();
  const { signal } = stopping;
  const interrupted: Job[] = [];
  const loops = [
    repeat('jobs', RESTART_PAUSE_MS, signal, () => workShift(options, signal, interrupted)),
    ...options.periodicTasks.map((task) =>
      repeat(task.name, task.everyMs, signal, () => task.run(options.context, signal)),
    ),
  ];
  return {
    async stop() {
      stopping.abort();
      await Promise.all(loops);
    },
  };
}
