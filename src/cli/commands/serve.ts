import '../service/production.js';
import { Command, Option } from 'commander';
import { logger } from '../../platform/logger.js';
import { withLifetime, type Lifetime } from '../service/lifetime.js';
import { readServiceConfig } from '../service/settings.js';
import { describeAddresses, showFirstAdminKey } from '../service/welcome.js';
import { commandContext, ownStore } from '../common/store.js';

interface Flags {
  demo?: boolean;
  history?: string;
  worker: boolean;
}

async function serve(flags: Flags, lifetime: Lifetime): Promise<void> {
  const config = readServiceConfig();
  // PostgreSQL starts while the code loads.
  const [store, { startApiServer }, { startWorker }] = await Promise.all([
    ownStore(lifetime, config),
    import('../../api/http/server.js'),
    import('../service/worker.js'),
  ]);
  const api = await lifetime.own(startApiServer(store, config), (api) => api.stop());
  const context = commandContext(store);
  await showFirstAdminKey(context, config);
  const demo = flags.demo ? await import('../demo/index.js') : undefined;
  await demo?.loadDemo(context, { historyPath: flags.history });
  const keepDemoAlive = flags.worker ? await demo?.prepareLiveDemo(context, config, lifetime) : undefined;
  if (flags.worker) await lifetime.own(startWorker(store, config.workerConcurrency), (worker) => worker.stop());

  const addresses = await describeAddresses(context, api.url, config, Boolean(demo) || process.stdout.isTTY);
  api.markReady();
  logger.info({ url: api.url, worker: flags.worker }, 'Ready');
  console.log(addresses);

  if (!demo || !flags.worker) return;
  const { signal: stopping } = await lifetime.own(new AbortController(), (controller) => controller.abort());
  await demo.showDemoDispatch(context).catch((err: unknown) => {
    if (!stopping.aborted) logger.error({ err }, 'Could not show the demo');
  });
  if (stopping.aborted) return;
  console.log(`\n${addresses}\nCtrl-C stops it.`);
  await keepDemoAlive?.(stopping);
}

export const command = new Command('serve')
  .description('serve the API and the console, with a worker')
  .option('--demo', 'load the demo portfolio and dispatch one day of it, and keep a live one going')
  .addOption(
    new Option('--history <file>', "real history in place of the demo's synthetic one").implies({ demo: true }),
  )
  .option('--no-worker', 'leave the runs to `windlass worker` processes')
  .action((flags: Flags) => withLifetime('service', (lifetime) => serve(flags, lifetime)));
