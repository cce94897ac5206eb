import { resolve } from 'node:path';
import { withCluster } from '../support/cluster.js';

export const DEMO = { portfolio: 'demo', scenario: 'base' };
/** After the day-ahead prices are out. */
export const PLANNING_TIME = '14:00';

/** Runs `work` with a client of the demo plant on the real SMARD history, served by this many workers. */
export function withRealDemo({ shared, workers }, work) {
  const history = resolve(shared, 'data/smard/de-hourly-2023-2024.csv');
  return withCluster({ serveFlags: ['--demo', '--history', history] }, async (cluster) => {
    for (let count = 0; count < workers; count++) await cluster.startWorker();
    return work(cluster.client);
  });
}
