import type { Context } from '../../access/index.js';
import { UserError } from '../../core/errors.js';
import { logger } from '../../platform/logger.js';
import type { Task } from '../../platform/queue/jobs.js';
import { readPlan } from '../dispatch/parent.js';
import { LANES } from '../lifecycle/jobs.js';
import { PlanNotOverError } from './actuals.js';
import { isWaitingForActuals } from './on-finish.js';
import { queueSettlements, SETTLE_RUN } from './queue.js';
import { storeSettlement } from './record.js';
import { computeSettlement } from './settle.js';

async function settleIfKnown(context: Context, runId: string, signal: AbortSignal): Promise<void> {
  const { db } = context;
  const run = await db.run.findUniqueOrThrow({ where: { id: runId } });
  try {
    const news = await computeSettlement({ context, run, signal }, () => readPlan(db, run, 'runId'));
    if (news) await storeSettlement(context, run, news);
  } catch (err) {
    // The same data would fail again. `runSettle` shows the cause, and a correction queues the run anew.
    if (!(err instanceof UserError)) throw err;
    if (!isWaitingForActuals(err)) logger.warn({ err, run: run.id }, 'A run could not be settled');
    if (err instanceof PlanNotOverError) {
      // The queue goes by the database's clock.
      await queueSettlements(db, [run], new Date(Date.now() + err.endMs - context.now().getTime()));
    }
  }
}

export const settleTask: Task<Context> = {
  name: SETTLE_RUN,
  lane: LANES.upkeep,
  run: (context, payload, { signal }) => settleIfKnown(context, (payload as { runId: string }).runId, signal),
};
