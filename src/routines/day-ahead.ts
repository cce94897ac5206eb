import type { Context } from '../access/index.js';
import { addDays, dayBounds } from '../core/days.js';
import type { Database, Run } from '../platform/database.js';
import {
  findPlant,
  readInForce,
  requestOf,
  resolveHorizon,
  SETTLEABLE,
  startDispatch,
  withDefaultStep,
} from '../runs/index.js';
import { spanOf } from '../series/index.js';
import { settingsOf } from './definition.js';
import { cutoffFor, lackingInputs, type Needs } from './inputs.js';
import { ROUTINE_ACTOR_ID, type Step, type Task } from './step.js';

const nameOf = ({ routine: { scenario } }: Task) => ({ portfolio: scenario.portfolio.key, scenario: scenario.key });

/** Of the scenario's plans that end as the day begins: the latest re-dispatch or plan in force, or else the latest. */
async function planBefore(db: Database, { day, routine: { scenario, publish } }: Task): Promise<Run | undefined> {
  const { startMs } = dayBounds(day, scenario.portfolio.timeZone);
  const dayBefore = addDays(day, -1);
  const runs = await db.run.findMany({
    where: { ...SETTLEABLE, scenarioId: scenario.id, day: dayBefore, studyId: null },
    orderBy: { startSequence: 'desc' },
  });
  const inForceId = (await readInForce(db, scenario.portfolioId, dayBefore)).at(-1)?.runId;
  const adjoining = runs.filter((run) => spanOf(requestOf(run).horizon).toMs === startMs);
  // The plant follows what is in force, so a plan that is to be published never starts from a mere trial.
  const followed = publish ? adjoining.find(({ id }) => id === inForceId) : undefined;
  return (
    followed ?? adjoining.find((run) => run.id === inForceId || requestOf(run).operations.positionMw) ?? adjoining[0]
  );
}

async function needsOf(context: Context, task: Task): Promise<Needs> {
  const { portfolio } = task.routine.scenario;
  const { stepMinutes } = withDefaultStep(settingsOf(task.routine), portfolio);
  const { assets } = await findPlant(context, nameOf(task));
  return {
    portfolioId: portfolio.id,
    assets,
    axis: resolveHorizon({ day: task.day, stepMinutes }, portfolio.timeZone),
  };
}

export const dayAhead: Step = {
  describe: ({ day }) => `the dispatch of ${day}`,

  lacking: async (context, task) => lackingInputs(context.db, await needsOf(context, task), context.now()),

  async start(context, task) {
    const { day, routine, deadlineAt, isRequested } = task;
    const parentRunId = (await planBefore(context.db, task))?.id;
    const takesLateData = deadlineAt !== null || isRequested || routine.publish;
    const asOf = takesLateData ? await cutoffFor(context, await needsOf(context, task)) : undefined;
    return { run: await startDispatch(context, { ...settingsOf(routine), ...nameOf(task), day, parentRunId, asOf }) };
  },

  publishes: ({ routine }) => routine.publish,

  staleAtMs: ({ day, routine }) => dayBounds(day, routine.scenario.portfolio.timeZone).endMs,

  yieldsTo: ({ publishedById, sequence }, { isRequested }, run) =>
    publishedById !== ROUTINE_ACTOR_ID && (!isRequested || sequence > run.startSequence),
};
