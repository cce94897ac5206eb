// The server behind `useServer`: the built API on a database of its own, with a clock and a worker under the test's control.
import { randomBytes } from 'node:crypto';
import { register } from 'prom-client';
import { startApiServer } from '../../dist/api/http/server.js';
import { readConfig } from '../../dist/platform/config.js';
import { stopEngines } from '../../dist/platform/engines/pool.js';
import { logger } from '../../dist/platform/logger.js';
import { sqlStatements } from '../../dist/platform/metrics.js';
import { openStore } from '../../dist/platform/store.js';
import { createDatabase } from './database.js';

const loadWorker = () => import('../../dist/cli/service/worker.js');
const firstEnvironment = { ...process.env };
let database, config, store, api, worker, frozenTime;

const commands = {
  async start({ now, env }) {
    frozenTime = now;
    for (const name of Object.keys(process.env)) delete process.env[name];
    Object.assign(process.env, firstEnvironment, env);
    register.resetMetrics();
    database = process.env.DATABASE_URL ? { url: process.env.DATABASE_URL } : await createDatabase();
    const adminKey = randomBytes(24).toString('hex');
    config = readConfig({ ...process.env, PORT: '0', DATABASE_URL: database.url, WINDLASS_ADMIN_KEY: adminKey });
    logger.level = process.env.WINDLASS_LOG_LEVEL ?? 'error';
    store = await openStore(config, () => new Date(frozenTime ?? Date.now()));
    api = await startApiServer(store, config);
    api.markReady();
    return { url: api.url, databaseUrl: database.url, adminKey };
  },
  async stop() {
    const deadline = setTimeout(() => process.exit(1), 30_000);
    await Promise.all([api?.stop(), worker?.stop()]);
    await store?.close();
    await database?.drop?.();
    api = worker = store = database = undefined;
    clearTimeout(deadline);
  },
  setTime: (time) => void (frozenTime = time),
  countStatements: async () => (await sqlStatements.get()).values[0].value,
  async startWorker() {
    worker ??= (await loadWorker()).startWorker(store, config.workerConcurrency);
  },
  async stopWorker() {
    await worker?.stop();
    worker = undefined;
  },
  async runPeriodicTasks() {
    const { periodicTasks, workerContext } = await loadWorker();
    for (const task of periodicTasks) await task.run(workerContext(store), new AbortController().signal);
  },
};

process.on('message', async ({ id, command, argument }) => {
  try {
    process.send({ id, result: await commands[command](argument) });
  } catch (error) {
    process.send({ id, error: error.stack });
  }
});

// The channel also closes when the test process is interrupted or killed, so nothing is left running.
process.on('SIGINT', () => undefined);
process.once('disconnect', async () => {
  await commands.stop();
  await stopEngines();
  process.exit(0);
});
