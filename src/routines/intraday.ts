import { DateTime } from 'luxon';
import type { Context } from '../access/index.js';
import { dayBounds } from '../core/days.js';
import { userError } from '../core/errors.js';
import { MINUTE_MS } from '../core/time.js';
import type { Database, Run } from '../platform/database.js';
import { findPlant, readInForce, requestOf, startRedispatch } from '../runs/index.js';
import { spanOf } from '../series/index.js';
import { intradayOf, settingsOf } from './definition.js';
import { cutoffFor } from './inputs.js';
import { readMeasuredState, silentMeters } from './measured-state.js';
import type { OwnedRoutine, Step, Task } from './step.js';

const LONGEST_RUN_MS = 15 * MINUTE_MS;

/** The plan in force at a time. A routine that publishes no intraday plans falls back on its own latest plan. */
export async function planToRevise(db: Database, routine: OwnedRoutine, day: string, at: Date): Promise<Run | null> {
  const inForce = await readInForce(db, routine.scenario.portfolioId, day);
  const runId = inForce.findLast(({ startsAt }) => !startsAt || startsAt <= at)?.runId;
  if (runId) return db.run.findUnique({ where: { id: runId } });
  if (intradayOf(routine)!.publish) return null;
  const where = { scenarioId: routine.scenarioId, day, status: 'DONE', run: { isBid: false } } as const;
  return (await db.routineTask.findFirst({ where, orderBy: { id: 'desc' }, include: { run: true } }))?.run ?? null;
}

async function cutoffOf(context: Context, { routine, startsAt }: Task, parent: Run): Promise<Date | undefined> {
  const { portfolio } = routine.scenario;
  const { key } = await context.db.scenario.findUniqueOrThrow({ where: { id: parent.scenarioId! } });
  const { assets } = await findPlant(context, { portfolio: portfolio.key, scenario: key });
  const { horizon } = requestOf(parent);
  const periods = Math.floor((spanOf(horizon).toMs - startsAt!.getTime()) / (horizon.stepMinutes * MINUTE_MS));
  const axis = { startMs: startsAt!.getTime(), stepMinutes: horizon.stepMinutes, periods };
  return cutoffFor(context, { portfolioId: portfolio.id, assets, axis });
}

export const intraday: Step = {
  describe({ day, startsAt, routine }) {
    const from = DateTime.fromJSDate(startsAt!, { zone: routine.scenario.portfolio.timeZone });
    return `the re-dispatch of ${day} from ${from.toFormat('HH:mm')}`;
  },

  lacking: (context, { routine, startsAt }) =>
    silentMeters(context, routine.scenario.portfolioId, intradayOf(routine)!, startsAt!),

  async start(context, task) {
    const { routine, day } = task;
    const start = task.startsAt!;
    const parent = await planToRevise(context.db, routine, day, start);
    if (!parent) throw userError('INVALID_STATE', `No plan is in force on ${day}.`);
    const { state, note } = await readMeasuredState(context, routine.scenario.portfolio, intradayOf(routine)!, start);
    const { stepMinutes, ...settings } = settingsOf(routine);
    const asOf = await cutoffOf(context, task, parent);
    return { run: await startRedispatch(context, { ...settings, parentRunId: parent.id, start, state, asOf }), note };
  },

  publishes: ({ routine }) => intradayOf(routine)?.publish ?? false,

  staleAtMs: ({ day, deadlineAt, routine }) =>
    Math.min(deadlineAt!.getTime() + LONGEST_RUN_MS, dayBounds(day, routine.scenario.portfolio.timeZone).endMs),

  yieldsTo: ({ sequence, startsAt }, task, run) =>
    sequence > run.startSequence || (startsAt !== null && startsAt >= task.startsAt!),

  aftermath: 'The earlier plan stays in force.',
};
