import { setTimeout as sleep } from 'node:timers/promises';
import { DAY_MS } from '../../core/time.js';
import { ENGINES_FOR_ONE_JOB } from '../../platform/engines/pool.js';
import type { Execution } from '../lifecycle/execution.js';
import { isPlan } from '../lifecycle/jobs.js';

const RETRY_MS = 200;

/**
 * Each holder keeps a connection idle and needs a second one to store its model, so they must not fill the pool.
 * Analysis leaves two of the slow places to plans, and a run takes a further one only while a core is free.
 */
const MAX_HOLDERS = { quick: 2, slow: 6, analysis: 4, further: ENGINES_FOR_ONE_JOB };
/** Plans that must be quick are counted apart, so that they never wait for the place of a network. */
const runIdsHolding: Record<'quick' | 'slow', string[]> = { quick: [], slow: [] };

/**
 * Runs `work` while no other process does so under the same name. The lock belongs to an idle transaction, so a worker
 * that dies frees it. Those who wait hold no connection.
 */
export async function withTrainingLock<Result>(
  { context, run, signal, progress, mustBeQuick }: Execution,
  name: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const pace = mustBeQuick ? 'quick' : 'slow';
  const holders = runIdsHolding[pace];
  const places = MAX_HOLDERS[mustBeQuick || isPlan(run) ? pace : 'analysis'];
  for (;;) {
    signal.throwIfAborted();
    if (holders.length < Math.min(places, holders.includes(run.id) ? MAX_HOLDERS.further : Infinity)) {
      holders.push(run.id);
      const done = await context.db
        .$transaction(
          async (db) => {
            const [{ locked }] = await db.$queryRaw<[{ locked: boolean }]>`
              SELECT pg_try_advisory_xact_lock(hashtextextended(${name}, 0)) AS locked,
                set_config('idle_in_transaction_session_timeout', '0', true)`;
            return locked ? { result: await work() } : null;
          },
          { maxWait: DAY_MS, timeout: DAY_MS },
        )
        .finally(() => holders.splice(holders.indexOf(run.id), 1));
      if (done) return done.result;
    }
    progress(0, 'Waiting for a model that another run is training');
    await sleep(RETRY_MS);
  }
}
