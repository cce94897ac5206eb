import pg from 'pg';
import { runCli } from './cli.js';
import { apiClient } from './client.js';
import { eventually } from './eventually.js';
import { takeServerProcess } from './server-processes.js';

export { operationText } from './client.js';

/**
 * Starts a server from dist/ on a fresh database, and returns an admin's client (see client.js) with controls.
 * `now` stops the clock at that time. With `env.DATABASE_URL` it joins another server's database.
 */
export async function startServer({ worker = false, now = null, env = {} } = {}) {
  // Under jest, the processes are kept outside the sandbox of one file.
  const child = (globalThis.takeServerProcess ?? takeServerProcess)(env);
  const { url, databaseUrl, adminKey } = await child.call('start', { now, env }).catch(async (error) => {
    await child.stop();
    throw error;
  });
  const connection = new pg.Pool({ connectionString: databaseUrl, max: 1, idleTimeoutMillis: 0 });
  connection.on('error', () => undefined);
  let frozenTime = now;
  let store;

  const server = {
    ...apiClient(url, adminKey),
    url,
    databaseUrl,
    /** Rows. Every call uses the same session. */
    sql: async (text, values) => (await connection.query(text, values)).rows,
    cli: (args, cliEnv) => runCli(args, { DATABASE_URL: databaseUrl, ...cliEnv }),
    /** Stops the clock of the server and its worker at a time; null lets it run again. */
    setTime: (time) => child.call('setTime', (frozenTime = time)),
    startWorker: () => child.call('startWorker'),
    stopWorker: () => child.call('stopWorker'),
    /** Ends its process with no chance to tidy up. Only for a server that joined another's database. */
    kill: () => child.kill(),
    runPeriodicTasks: () => child.call('runPeriodicTasks'),

    /** Waits until the queue is empty, delayed jobs included. Throws if a job has failed. */
    async jobsDone() {
      const failure = await eventually(async () => {
        // Writes wait a moment for more of them, which a test need not.
        await server.sql(`SELECT pg_notify('jobs:insert', '{"count":1}') FROM graphile_worker.reschedule_jobs(
          ARRAY(SELECT id FROM graphile_worker.jobs WHERE task_identifier = 'settle-series' AND attempts = 0), run_at := now())`);
        const jobs = await server.sql('SELECT attempts, last_error FROM graphile_worker.jobs');
        return jobs.find((job) => job.last_error && job.attempts > 1) ?? jobs.length === 0;
      });
      if (failure !== true) throw new Error(`A job failed: ${failure.last_error}`);
    },

    /** How many SQL statements the server sent during `work`. A running worker adds its own. */
    async countStatements(work) {
      const before = await child.call('countStatements');
      await work();
      return (await child.call('countStatements')) - before;
    },

    /** A trusted context in this process, for calling services. */
    async context() {
      const { openStore } = await import('../../src/platform/store.js');
      const { contextFor, trustedActor } = await import('../../src/access/context.js');
      store ??= await openStore({ databaseUrl }, () => new Date(frozenTime ?? Date.now()));
      return contextFor(store, trustedActor('system:test', 'Test'));
    },

    async stop() {
      await Promise.all([connection.end(), store?.close()]);
      await child.stop();
    },
  };
  if (worker) await server.startWorker().catch((error) => server.stop().then(() => Promise.reject(error)));
  return server;
}

/** `startServer` for the tests of a file or `describe` block. The object is filled in before the first of them. */
export function useServer(options) {
  const server = {};
  beforeAll(async () => void Object.assign(server, await startServer(options)));
  afterAll(() => server.stop?.());
  return server;
}
