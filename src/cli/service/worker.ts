import { contextFor, trustedActor } from '../../access/index.js';
import { deliverWebhooks } from '../../events/index.js';
import { fetchFeeds, watchFreshness } from '../../feeds/index.js';
import { startQueueWorker, type Worker } from '../../platform/queue/worker.js';
import type { Store } from '../../platform/store.js';
import { runRoutines, trainBeforeRoutines } from '../../routines/index.js';
import { runTasks } from '../../runs/index.js';

export const periodicTasks = [fetchFeeds, runRoutines, trainBeforeRoutines, watchFreshness, deliverWebhooks];

export function workerContext(store: Store) {
  return contextFor(store, trustedActor('system:worker', 'Worker'));
}

export function startWorker(store: Store, concurrency: number): Worker {
  return startQueueWorker({
    url: store.url,
    concurrency,
    context: workerContext(store),
    tasks: runTasks,
    periodicTasks,
  });
}
