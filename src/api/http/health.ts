import { Router } from 'express';
import { collectDefaultMetrics, Gauge, register } from 'prom-client';
import { logger } from '../../platform/logger.js';
import { countJobs } from '../../platform/queue/jobs.js';
import type { Store } from '../../platform/store.js';
import { readTroubleMetrics } from './trouble-metrics.js';

collectDefaultMetrics();
const jobs = new Gauge({ name: 'windlass_jobs', help: 'Jobs in the queue, over all workers.', labelNames: ['state'] });
const databaseUp = new Gauge({ name: 'windlass_database_up', help: '1 if the database answers, else 0.' });
const diskFull = new Gauge({ name: 'windlass_database_disk_full', help: "1 if the database's disk is full, else 0." });
const diskFreeBytes = new Gauge({
  name: 'windlass_database_disk_free_bytes',
  help: "Free space on the embedded database's disk.",
  labelNames: ['database'],
});

/** Why the database cannot serve, if it cannot. */
async function faultOf(store: Store): Promise<string | undefined> {
  if ((await store.readDisk()).isFull) return "The database's disk is full.";
  const rows = await store.db.$queryRaw<{ readOnly: boolean }[]>`
    SELECT current_setting('transaction_read_only')::boolean AS "readOnly"`.catch(() => undefined);
  if (!rows) return 'The database cannot be reached.';
  return rows[0]!.readOnly ? 'The database is read-only.' : undefined;
}

/** These need no key, and say nothing about any portfolio. */
export function healthRoutes(store: Store, isReady: () => boolean): Router {
  return Router()
    .get('/healthz', (_request, response) => void response.json({ status: 'alive' }))
    .get('/readyz', async (_request, response) => {
      const reason = isReady() ? await faultOf(store) : 'The server is starting or stopping.';
      response.status(reason ? 503 : 200).json({ status: reason ? 'not ready' : 'ready', reason });
    })
    .get('/metrics', async (_request, response) => {
      const counts = await countJobs(store.db).catch(() => undefined);
      if (counts)
        await readTroubleMetrics(store.db).catch((err: unknown) => logger.warn({ err }, 'Some metrics are old'));
      databaseUp.set(counts ? 1 : 0);
      const { isFull, freeBytes } = await store.readDisk();
      diskFull.set(isFull ? 1 : 0);
      if (freeBytes !== undefined) diskFreeBytes.set({ database: 'embedded' }, freeBytes);
      jobs.reset();
      for (const [state, count] of Object.entries(counts ?? {})) jobs.set({ state }, count);
      response.type(register.contentType).send(await register.metrics());
    });
}
