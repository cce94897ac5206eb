import { setTimeout as sleep } from 'node:timers/promises';
import type { Database, Run } from '../../platform/database.js';
import { logger } from '../../platform/logger.js';
import type { Execution } from './execution.js';
import { announceChange } from './follow.js';
import { UNFINISHED } from './state.js';

const INTERVAL_MS = 200;

export interface RunWatch {
  progress: Execution['progress'];
  /** Aborts once the run has ended elsewhere, or the watch is stopped. */
  signal: AbortSignal;
  stop: () => Promise<void>;
}

/**
 * Publishes a run's progress a few times a second, and notices when the run is cancelled. It asks the database
 * instead of listening, so no lost notification can leave a solve running.
 */
export function watchRun(db: Database, run: Run): RunWatch {
  const ended = new AbortController();
  const { signal } = ended;
  const where = { id: run.id, status: { in: UNFINISHED } };
  let unsent: { progress: number; stage: string } | undefined;
  let furthest = 0;

  async function isStillOpen(): Promise<boolean> {
    const news = unsent;
    unsent = undefined;
    if (!news) return (await db.run.count({ where })) > 0;
    const { count } = await db.run.updateMany({ where, data: { ...news, status: 'RUNNING' } });
    await announceChange(db, [run]);
    return count > 0;
  }

  async function watch(): Promise<void> {
    while (!signal.aborted) {
      try {
        await sleep(INTERVAL_MS, undefined, { signal });
        if (!(await isStillOpen())) ended.abort();
      } catch (err) {
        if (!signal.aborted) logger.debug({ err, run: run.id }, 'Progress could not be stored');
      }
    }
  }

  const watching = watch();
  return {
    signal,
    progress(fraction, stage) {
      if (fraction > furthest) furthest = Math.min(1, fraction);
      unsent = { progress: furthest, stage };
    },
    stop() {
      ended.abort();
      return watching;
    },
  };
}
