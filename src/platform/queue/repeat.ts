import { setTimeout as sleep } from 'node:timers/promises';
import { isDatabaseUnavailable } from '../database-errors.js';
import { logger } from '../logger.js';

/** Ends early, and without an error, when the signal fires. */
export function pause(pauseMs: number, signal: AbortSignal): Promise<void> {
  return sleep(pauseMs, undefined, { signal }).catch(() => undefined);
}

/** Does the work now, and again after each pause, until the signal fires. A failure is logged and ends nothing. */
export async function repeat(task: string, pauseMs: number, signal: AbortSignal, work: () => Promise<unknown>) {
  while (!signal.aborted) {
    try {
      await work();
    } catch (err) {
      logger[signal.aborted || isDatabaseUnavailable(err) ? 'debug' : 'error']({ err, task }, 'A repeated task failed');
    }
    await pause(pauseMs, signal);
  }
}
