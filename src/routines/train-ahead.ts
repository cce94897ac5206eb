import type { Context } from '../access/index.js';
import { latestEvent } from '../audit/index.js';
import { localDay } from '../core/days.js';
import { UserError } from '../core/errors.js';
import { HOUR_MS, MINUTE_MS } from '../core/time.js';
import type { PeriodicTask } from '../platform/queue/jobs.js';
import { findPlant, trainAhead, UNFINISHED, withDefaultStep } from '../runs/index.js';
import { settingsOf } from './definition.js';
import { WITH_OWNERS } from './step.js';

const NOTICE_MS = 6 * HOUR_MS;

/** Has the models trained that routines will need in the next hours. */
export async function trainForRoutines(context: Context): Promise<void> {
  const { db } = context;
  const now = context.now();
  const where = { enabled: true, nextFireAt: { gt: now, lte: new Date(now.getTime() + NOTICE_MS) } };
  for (const routine of await db.routine.findMany({ where, include: WITH_OWNERS })) {
    const { portfolio, key, id: scenarioId } = routine.scenario;
    // A run under way may be training those very models.
    if ((await db.run.count({ where: { scenarioId, studyId: null, status: { in: UNFINISHED } } })) > 0) continue;
    try {
      const { assets, version } = await findPlant(context, { portfolio: portfolio.key, scenario: key });
      const { stepMinutes } = withDefaultStep(settingsOf(routine), portfolio);
      const day = localDay(routine.nextFireAt.getTime(), portfolio.timeZone);
      const plan = { portfolio, assets, stepMinutes, day, scenarioId, versionId: version.id };
      await trainAhead(context, plan, (await latestEvent(db))!.sequence);
    } catch (error) {
      // What is wrong with the scenario is for its plan to report.
      if (!(error instanceof UserError)) throw error;
    }
  }
}

export const trainBeforeRoutines: PeriodicTask<Context> = {
  name: 'train-ahead',
  everyMs: 10 * MINUTE_MS,
  run: trainForRoutines,
};
