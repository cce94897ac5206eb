// Read from the database, so that every server shows them, wherever the workers run.
import { Counter, Gauge } from 'prom-client';
import { EVENT_TYPE_NAMES } from '../../events/index.js';
import type { Database } from '../../platform/database.js';

const events = new Counter({ name: 'windlass_events_total', help: 'Events in the store.', labelNames: ['type'] });
const failingFeeds = new Gauge({ name: 'windlass_feeds_failing', help: 'Feeds that are failing and not paused.' });
const staleSeries = new Gauge({ name: 'windlass_series_stale', help: 'Series that are stale.' });
const routineFailures = new Counter({
  name: 'windlass_routine_failures_total',
  help: 'Failures of routines, whether or not another try followed.',
  labelNames: ['step'],
});
const deliveries = new Gauge({
  name: 'windlass_webhook_deliveries_failing',
  help: 'Deliveries whose last attempt failed, whether or not another follows.',
});

export async function readTroubleMetrics(db: Database): Promise<void> {
  const counts = await db.event.groupBy({ by: ['type'], _count: true });
  events.reset();
  for (const type of EVENT_TYPE_NAMES) events.inc({ type }, counts.find((row) => row.type === type)?._count ?? 0);
  const steps = await db.routineTask.groupBy({ by: ['step'], _sum: { failures: true } });
  routineFailures.reset();
  for (const { step, _sum } of steps) routineFailures.inc({ step: step.toLowerCase() }, _sum.failures ?? 0);
  failingFeeds.set(await db.feed.count({ where: { enabled: true, errorMessage: { not: null } } }));
  staleSeries.set(await db.seriesFreshness.count({ where: { staleSince: { not: null } } }));
  deliveries.set(await db.webhookDelivery.count({ where: { deliveredAt: null, failures: { gt: 0 } } }));
}
