import { trustedActor, type Context } from '../access/context.js';
import { recordEvent } from '../audit/record.js';
import { inWriteTransaction } from '../audit/transaction.js';
import { addDays, dayBounds } from '../core/days.js';
import { UserError } from '../core/errors.js';
import { isDatabaseUnavailable } from '../platform/database-errors.js';
import type { Database, Routine, RoutineFiring, Run } from '../platform/database.js';
import { logger } from '../platform/logger.js';
import type { ScenarioInPortfolio } from '../portfolios/index.js';
import { spanOf } from '../series/index.js';
import { requestOf } from '../runs/dispatch/request.js';
import { startDispatch } from '../runs/dispatch/start.js';
import { UNFINISHED } from '../runs/lifecycle/state.js';
import { queueSettlements, SETTLEABLE } from '../runs/settlement/queue.js';
import { FIRED, firingHash } from './firing-hash.js';
import { settingsOf } from './routines.js';
import { firingFor } from './timing.js';

const ROUTINE_ACTOR = trustedActor('system:routine', 'Daily routine');
const SETTLE_BACK_DAYS = 31;

/** A day starts from the plan of the day before, so a routine that is catching up waits for its last run. */
function dueAt(now: Date) {
  return { enabled: true, nextFireAt: { lte: now }, firings: { none: { run: { status: { in: UNFINISHED } } } } };
}

/** Of the scenario's plans that end as `day` begins: the latest re-dispatch or plan of record, or else the latest. */
async function planBefore(db: Database, scenario: ScenarioInPortfolio, day: string): Promise<Run | undefined> {
  const { startMs } = dayBounds(day, scenario.portfolio.timeZone);
  const dayBefore = addDays(day, -1);
  const runs = await db.run.findMany({
    where: { ...SETTLEABLE, scenarioId: scenario.id, day: dayBefore, studyId: null },
    orderBy: { startSequence: 'desc' },
  });
  const published = await db.publication.findFirst({
    where: { portfolioId: scenario.portfolioId, day: dayBefore },
    orderBy: { number: 'desc' },
  });
  const adjoining = runs.filter((run) => spanOf(requestOf(run).horizon).toMs === startMs);
  return adjoining.find((run) => run.id === published?.runId || requestOf(run).operations.positionMw) ?? adjoining[0];
}

async function dispatchDay(
  context: Context,
  scenario: ScenarioInPortfolio,
  routine: Routine,
): Promise<Partial<RoutineFiring>> {
  const day = routine.nextDay;
  const parentRunId = (await planBefore(context.db, scenario, day))?.id;
  try {
    const name = { portfolio: scenario.portfolio.key, scenario: scenario.key };
    return { runId: (await startDispatch(context, { ...settingsOf(routine), ...name, day, parentRunId })).id };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { errorCode: error.code, errorMessage: error.message };
  }
}

/** Writers take turns, so of all the workers that saw the routine due, only the first still finds it so. */
function fire(context: Context, scenarioId: string): Promise<void> {
  return inWriteTransaction({ ...context, actor: ROUTINE_ACTOR }, async (context) => {
    const { db } = context;
    const firedAt = context.now();
    const routine = await db.routine.findFirst({
      where: { scenarioId, ...dueAt(firedAt) },
      include: { scenario: { include: { portfolio: true } } },
    });
    if (!routine) return;
    const { scenario, nextDay: day } = routine;
    const outcome = await dispatchDay(context, scenario, routine);
    const firing = await db.routineFiring.create({
      data: { ...outcome, scenarioId, day, dueAt: routine.nextFireAt, firedAt },
    });
    await recordEvent(context, {
      action: FIRED,
      portfolioId: scenario.portfolioId,
      subjectType: 'RoutineFiring',
      subjectId: firing.id,
      summary: `The routine of scenario "${scenario.key}" ${firing.runId ? 'started' : 'could not start'} the dispatch of ${day}.`,
      details: { day, runId: firing.runId, code: firing.errorCode },
      contentHash: firingHash(firing),
    });
    await db.routine.update({
      where: { scenarioId },
      data: firingFor(addDays(day, 1), routine.localTime, scenario.portfolio.timeZone),
    });
    const unsettled = {
      scenarioId,
      studyId: null,
      day: { gte: addDays(day, -SETTLE_BACK_DAYS) },
      settlements: { none: {} },
    };
    await queueSettlements(db, await db.run.findMany({ where: { ...SETTLEABLE, ...unsettled } }));
  });
}

/** Fires each routine that is due for one day. After downtime, later calls work through the other days in order. */
export async function fireDueRoutines(context: Context): Promise<void> {
  for (const { scenarioId } of await context.db.routine.findMany({ where: dueAt(context.now()) })) {
    try {
      await fire(context, scenarioId);
    } catch (err) {
      if (isDatabaseUnavailable(err)) throw err;
      logger.error({ err, scenario: scenarioId }, 'A routine met a fault; it stays due');
    }
  }
}
