import { Command } from 'commander';
import { logger } from '../../platform/logger.js';
import { withLifetime } from '../service/lifetime.js';
import { readServiceConfig } from '../service/settings.js';
import { startWorker } from '../service/worker.js';
import { ownStore } from '../common/store.js';

export const command = new Command('worker')
  .description('take runs from the queue; start any number on one database')
  .action(() =>
    withLifetime('service', async (lifetime) => {
      const config = readServiceConfig();
      const store = await ownStore(lifetime, config);
      await lifetime.own(startWorker(store, config.workerConcurrency), (worker) => worker.stop());
      logger.info({ concurrency: config.workerConcurrency }, 'Ready');
    }),
  );
