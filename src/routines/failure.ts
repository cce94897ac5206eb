import type { Context } from '../access/index.js';
import { recordEvent } from '../audit/index.js';
import type { ErrorCode, Problem } from '../core/errors.js';
import { MINUTE_MS } from '../core/time.js';
import { emitEvent } from '../events/index.js';
import type { RoutineTask } from '../platform/database.js';
import { logger } from '../platform/logger.js';
import type { Task } from './step.js';
import { STEPS } from './steps.js';

const LONGEST_PAUSE_MINUTES = 30;

const CURES: Partial<Record<ErrorCode, string>> = {
  MISSING_DATA: "See whether the series' feed works under Feeds, or import the values under Data.",
  FORECAST_FAILED: 'Give the series more history under Data, or choose a simpler model for the asset.',
  INFEASIBLE: "The run names the limits that conflict; change one of them in the scenario's assets.",
  NO_SCHEDULE_FOUND: 'Edit the routine, and give it a longer time limit or the exact method.',
  UNSUPPORTED: 'Edit the routine, and choose another method.',
  WORKER_LOST: "Ask the operator to look at the workers' logs and memory.",
  UNAVAILABLE: 'Ask the operator to keep a worker running.',
  INTERNAL: "Ask the operator to look at the worker's log.",
};

/** What a person can do about a task that waits or has failed. */
export function cureOf({ status, step, errorCode, waitingFor }: RoutineTask): string | null {
  const code = waitingFor.length > 0 ? 'MISSING_DATA' : (errorCode as ErrorCode | null);
  if (code === null || (status !== 'WAITING' && status !== 'MISSED')) return null;
  const cure = CURES[code] ?? 'Put right what the message names.';
  if (status === 'MISSED' && code === 'UNAVAILABLE') return cure;
  if (status === 'WAITING') return `${cure} The routine tries again by itself.`;
  return `${cure} ${STEPS[step].aftermath}`;
}

async function announceMiss(context: Context, task: Task, { code, message }: Problem): Promise<void> {
  const miss = await STEPS[task.step].miss?.(context, task);
  if (!miss) return;
  const { id: taskId, day, runId, routine } = task;
  const { key: scenario, portfolioId } = routine.scenario;
  const summary = `The routine of scenario "${scenario}" ${miss.words}.`;
  const subject = { subjectType: 'Routine', subjectId: task.scenarioId };
  await recordEvent(context, { action: miss.type, portfolioId, ...subject, summary, details: { day, code } });
  const data = { scenario, day, taskId, runId, code };
  await emitEvent(context, { type: miss.type, portfolioId, text: `${summary} ${message}`, data });
}

export function isPastDeadline({ deadlineAt }: RoutineTask, now: Date): boolean {
  return deadlineAt === null || deadlineAt <= now;
}

/** Shows, logs and counts a failure. The task waits for another try, with a last one at its deadline, or gives up. */
export async function fail(context: Context, task: Task, problem: Problem, givesUp: boolean): Promise<void> {
  const { id, step, day, failures, deadlineAt, runId, routine } = task;
  const { code, message } = problem;
  const pauseMs = Math.min(2 ** failures, LONGEST_PAUSE_MINUTES) * MINUTE_MS;
  const nextTryAt = new Date(Math.min(context.now().getTime() + pauseMs, deadlineAt?.getTime() ?? Infinity));
  await context.db.routineTask.update({
    where: { id },
    data: {
      ...{ errorCode: code, errorMessage: message, waitingFor: [], checkedSequence: null },
      failures: { increment: 1 },
      ...(givesUp ? { status: 'MISSED', nextTryAt: null } : { status: 'WAITING', nextTryAt }),
    },
  });
  if (givesUp) await announceMiss(context, task, problem);
  const { key: scenario, portfolio } = routine.scenario;
  logger.warn(
    { portfolio: portfolio.key, scenario, day, run: runId ?? undefined, code, error: message },
    `A routine ${givesUp ? 'gave up on' : 'failed at'} ${STEPS[step].describe(task)}`,
  );
}
