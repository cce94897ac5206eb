import type { Context } from '../access/index.js';
import { addDays, dayBounds } from '../core/days.js';
import { userError } from '../core/errors.js';
import type { Database, Run } from '../platform/database.js';
import {
  currentClearing,
  findPlant,
  planOfRecord,
  readInForce,
  readPublications,
  requestOf,
  resolveHorizon,
  SETTLEABLE,
  startDispatch,
  withDefaultStep,
} from '../runs/index.js';
import { spanOf } from '../series/index.js';
import { bidTaskOf, lackingPrices, obtainClearing } from './clearing.js';
import { settingsOf } from './definition.js';
import { cutoffFor, lackingInputs, type Needs } from './inputs.js';
import { nameOf, ROUTINE_ACTOR_ID, type Step, type Task } from './step.js';

/** Of the scenario's plans that end as the day begins: the latest re-dispatch or plan in force, or else the latest. */
export async function planBefore(
  db: Database,
  { day, routine: { scenario, publish } }: Task,
): Promise<Run | undefined> {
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

export async function needsOf(context: Context, task: Task): Promise<Needs> {
  const { portfolio } = task.routine.scenario;
  const { stepMinutes } = withDefaultStep(settingsOf(task.routine), portfolio);
  const { assets } = await findPlant(context, nameOf(task));
  return {
    portfolioId: portfolio.id,
    assets,
    axis: resolveHorizon({ day: task.day, stepMinutes }, portfolio.timeZone),
  };
}

/** A routine that only tries a scenario out is not bound by what the real plant has traded. */
async function clearingFor(db: Database, { day, scenarioId, routine }: Task) {
  const clearing = await currentClearing(db, routine.scenario.portfolioId, day);
  if (!clearing || routine.publish) return clearing;
  return (await db.run.count({ where: { id: clearing.bidRunId, scenarioId } })) > 0 ? clearing : null;
}

async function positionFor(
  context: Context,
  task: Task,
): Promise<{ clearingId?: string; positionMw?: number[]; note?: string }> {
  const bid = await bidTaskOf(context.db, task);
  const clearing = await (bid ? obtainClearing(context, task) : clearingFor(context.db, task));
  if (clearing) return { clearingId: clearing.id };
  if (!bid) return task.routine.bidding ? { note: 'No bid was due before it, so it chooses its own position.' } : {};
  if (bid.status !== 'MISSED') throw userError('INVALID_STATE', `The bid for ${task.day} is still being made.`);
  return {
    positionMw: Array<number>((await needsOf(context, task)).axis.periods).fill(0),
    note: 'The bid was missed, so nothing is traded, and all that flows is imbalance.',
  };
}

/** Whether the day has what the routine was to give it, from an earlier task or from a person. */
async function hasPlan({ db }: Context, { scenarioId, day, routine }: Task): Promise<boolean> {
  if (planOfRecord(await readPublications(db, routine.scenario.portfolioId, day))) return true;
  const done = { scenarioId, day, step: 'DAY_AHEAD', status: 'DONE' } as const;
  return !routine.publish && (await db.routineTask.count({ where: done })) > 0;
}

export const dayAhead: Step = {
  describe: ({ day }) => `the dispatch of ${day}`,

  async lacking(context, task) {
    const isCleared = (await bidTaskOf(context.db, task))?.status === 'DONE' || !!(await clearingFor(context.db, task));
    const inputs = await lackingInputs(context.db, { ...(await needsOf(context, task)), isCleared }, context.now());
    return [...(await lackingPrices(context, task)), ...inputs];
  },

  async start(context, task) {
    const { day, routine, deadlineAt, isRequested } = task;
    const { note, ...traded } = await positionFor(context, task);
    const parentRunId = (await planBefore(context.db, task))?.id;
    const takesLateData = deadlineAt !== null || isRequested || routine.publish;
    const isCleared = traded.clearingId !== undefined;
    const asOf = takesLateData ? await cutoffFor(context, { ...(await needsOf(context, task)), isCleared }) : undefined;
    const input = { ...settingsOf(routine), ...nameOf(task), day, parentRunId, asOf, ...traded };
    return { run: await startDispatch(context, input), note };
  },

  publishes: ({ routine }) => routine.publish,

  staleAtMs: ({ day, routine }) => dayBounds(day, routine.scenario.portfolio.timeZone).endMs,

  yieldsTo: ({ publishedById, sequence }, { isRequested }, run) =>
    publishedById !== ROUTINE_ACTOR_ID && (!isRequested || sequence > run.startSequence),

  aftermath: 'Run now then plans the day again.',

  miss: async (context, task) =>
    (await hasPlan(context, task))
      ? undefined
      : { type: 'routine.missed', words: `gave up on ${task.day}, which has no plan` },
};
