// The moves of one task. Each needs the write transaction, and the task as it stands in it.
import type { Context } from '../access/index.js';
import { recordEvent } from '../audit/index.js';
import { UserError, type ErrorCode, type Problem } from '../core/errors.js';
import type { Run } from '../platform/database.js';
import { publishRun, readInForce } from '../runs/index.js';
import { fail, isPastDeadline } from './failure.js';
import { FIRED, firingHash } from './firing-hash.js';
import type { Task } from './step.js';
import { STEPS } from './steps.js';

const TOO_LATE: Problem = {
  code: 'UNAVAILABLE',
  message: 'Its time was over before a worker could plan it. A routine publishes no plan for the past.',
};

export function isStale(task: Task, now: Date): boolean {
  return STEPS[task.step].staleAtMs(task) <= now.getTime();
}

async function startOrExplain(context: Context, task: Task): Promise<{ run?: Run; note?: string; problem?: Problem }> {
  const step = STEPS[task.step];
  if (step.publishes(task) && isStale(task, context.now())) return { problem: TOO_LATE };
  try {
    return await step.start(context, task);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { problem: { code: error.code, message: error.message } };
  }
}

/** One try, which is sealed in the audit log whether or not a run starts. */
export async function fire(context: Context, task: Task): Promise<void> {
  const { db } = context;
  const { id, scenarioId, day, dueAt, routine } = task;
  const { run, note = null, problem } = await startOrExplain(context, task);
  const outcome = { runId: run?.id ?? null, errorCode: problem?.code ?? null, errorMessage: problem?.message ?? null };
  const firing = await db.routineFiring.create({
    data: { ...outcome, scenarioId, taskId: id, day, dueAt, firedAt: context.now() },
  });
  await recordEvent(context, {
    action: FIRED,
    portfolioId: routine.scenario.portfolioId,
    subjectType: 'RoutineFiring',
    subjectId: firing.id,
    summary: `The routine of scenario "${routine.scenario.key}" ${run ? 'started' : 'could not start'} ${STEPS[task.step].describe(task)}.`,
    details: { day, runId: firing.runId, code: firing.errorCode },
    contentHash: firingHash(firing),
  });
  const tried = await db.routineTask.update({
    where: { id },
    data: { ...outcome, note, status: 'RUNNING', tries: { increment: 1 }, nextTryAt: null, waitingFor: [] },
  });
  if (!problem) return;
  await fail(context, { ...task, ...tried }, problem, problem === TOO_LATE || isPastDeadline(task, context.now()));
}

async function putInForce(context: Context, task: Task, run: Run): Promise<{ isPublished: boolean; note?: string }> {
  const inForce = await readInForce(context.db, run.portfolioId, task.day);
  const kept = inForce.find((publication) => STEPS[task.step].yieldsTo(publication, task, run));
  if (kept)
    return { isPublished: false, note: `Not published: the plan that ${kept.publishedByName} chose stays in force.` };
  const reason = task.isRequested ? 'The routine was asked to plan this day.' : 'Planned by the routine.';
  await publishRun(context, { runId: run.id, reason });
  return { isPublished: true };
}

/** Follows the end of the task's run. */
export async function conclude(context: Context, task: Task): Promise<void> {
  const { db } = context;
  const run = await db.run.findUniqueOrThrow({ where: { id: task.runId! } });
  if (run.status === 'CANCELLED') {
    return fail(context, task, { code: 'INVALID_STATE', message: 'Somebody cancelled its run.' }, true);
  }
  if (run.status === 'FAILED') {
    const problem = { code: run.errorCode as ErrorCode, message: run.errorMessage! };
    return fail(context, task, problem, isPastDeadline(task, context.now()));
  }
  const publishes = STEPS[task.step].publishes(task);
  if (publishes && isStale(task, context.now())) return fail(context, task, TOO_LATE, true);
  const published = publishes ? await putInForce(context, task, run) : {};
  await db.routineTask.update({ where: { id: task.id }, data: { status: 'DONE', ...published } });
}
