import { Router } from 'express';
import { collectDefaultMetrics, Gauge, register } from 'prom-client';
import { countJobs } from '../../platform/queue/jobs.js';
import type { Store } from '../../platform/store.js';

collectDefaultMetrics();
const jobs = new Gauge({ name: 'windlass_jobs', help: 'Jobs in the queue, over all workers.', labelNames: ['state'] });
const databaseUp = new Gauge({ name: 'windlass_database_up', help: '1 if the database answers, else 0.' });

/** These need no key, and say nothing about any portfolio. */
export function healthRoutes({ db }: Store, isReady: () => boolean): Router {
  return Router()
    .get('/healthz', (_request, response) => void response.json({ status: 'alive' }))
    .get('/readyz', async (_request, response) => {
      const ready = isReady() && (await db.$queryRaw`SELECT 1`.catch(() => false));
      response.status(ready ? 200 : 503).json({ status: ready ? 'ready' : 'not ready' });
    })
    .get('/metrics', async (_request, response) => {
      const counts = await countJobs(db).catch(() => undefined);
      databaseUp.set(counts ? 1 : 0);
      jobs.reset();
      for (const [state, count] of Object.entries(counts ?? {})) jobs.set({ state }, count);
      response.type(register.contentType).send(await register.metrics());
    });
}
