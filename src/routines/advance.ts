// The moves of one task. Each needs the write transaction, and the task as it stands in it.
import type { Context } from '../access/index.js';
import { recordEvent } from '../audit/index.js';
import { UserError, type ErrorCode, type Problem } from '../core/errors.js';
import type { Run } from '../platform/database.js';
import { obstacleTo, publishRun, readInForce } from '../runs/index.js';
import { fail, isPastDeadline } from './failure.js';
import { FIRED, firingHash } from './firing-hash.js';
import type { Task } from './step.js';
import { STEPS } from './steps.js';

const TOO_LATE = 'Its time was over before a worker could plan it. A routine publishes no plan for the past.';

export function isStale(task: Task, now: Date): boolean {
  return STEPS[task.step].staleAtMs(task) <= now.getTime();
}

function latenessOf(task: Task, now: Date): Problem | undefined {
  const step = STEPS[task.step];
  const message = step.publishes(task) ? TOO_LATE : step.tooLate;
  return message && isStale(task, now) ? { code: 'UNAVAILABLE', message } : undefined;
}

async function startOrExplain(context: Context, task: Task): Promise<{ run?: Run; note?: string; problem?: Problem }> {
  try {
    return await STEPS[task.step].start(context, task);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { problem: { code: error.code, message: error.message } };
  }
}

/** One try, which is sealed in the audit log whether or not a run starts. */
export async function fire(context: Context, task: Task): Promise<void> {
  const { db } = context;
  const { id, scenarioId, day, dueAt, routine } = task;
  const lateness = latenessOf(task, context.now());
  const { run, note = null, problem = lateness } = lateness ? {} : await startOrExplain(context, task);
  const outcome = { runId: run?.id ?? null, errorCode: problem?.code ?? null, errorMessage: problem?.message ?? null };
  const tried = { ...outcome, note, tries: { increment: 1 }, nextTryAt: null, waitingFor: [] };
  // Such work has an audit event of its own.
  if (!run && !problem)
    return void (await db.routineTask.update({ where: { id }, data: { ...tried, status: 'DONE' } }));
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
  const updated = await db.routineTask.update({ where: { id }, data: { ...tried, status: 'RUNNING' } });
  if (!problem) return;
  await fail(context, { ...task, ...updated }, problem, problem === lateness || isPastDeadline(task, context.now()));
}

async function putInForce(context: Context, task: Task, run: Run): Promise<{ isPublished: boolean; note?: string }> {
  const inForce = await readInForce(context.db, run.portfolioId, task.day);
  const kept = inForce.find((publication) => STEPS[task.step].yieldsTo?.(publication, task, run));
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
  const lateness = latenessOf(task, context.now());
  if (lateness) return fail(context, task, lateness, true);
  // A clearing may have been recorded while the plan was made.
  const obstacle = publishes && (await obstacleTo(context, run));
  if (obstacle)
    return fail(context, task, { code: 'INVALID_STATE', message: obstacle }, isPastDeadline(task, context.now()));
  const published = publishes ? await putInForce(context, task, run) : {};
  await db.routineTask.update({ where: { id: task.id }, data: { status: 'DONE', ...published } });
  await STEPS[task.step].onDone?.(context, task);
}
