import type { Context } from '../../access/index.js';
import { UserError, type Problem } from '../../core/errors.js';
import { isDatabaseUnavailable } from '../../platform/database-errors.js';
import type { Database, Prisma, Run, RunKind } from '../../platform/database.js';
import { EngineLostError } from '../../platform/engines/pool.js';
import { LIMITS } from '../../platform/limits.js';
import { logger } from '../../platform/logger.js';
import { addJob, type Attempt } from '../../platform/queue/jobs.js';
import { engineVersionOf } from './engine-versions.js';
import type { Execution, Executor, RunEnding } from './execution.js';
import { finishRun } from './finish.js';
import { announceChange } from './follow.js';
import { slowJobOf, SlowWorkError } from './jobs.js';
import { UNFINISHED } from './state.js';
import { watchRun } from './watch.js';

const WORKER_LOST: Problem = {
  code: 'WORKER_LOST',
  message:
    `The process that had this run died ${LIMITS.runAttempts} times, so the run was given up. ` +
    'It may need more memory than the workers have; see their logs.',
};

/** Undefined if the run has finished. */
async function updateOpenRun(db: Database, id: string, data: Prisma.RunUpdateManyMutationInput) {
  const runs = await db.run.updateManyAndReturn({ where: { id, status: { in: UNFINISHED } }, data });
  await announceChange(db, runs);
  return runs[0];
}

/** The queue counts dead workers. A dead engine process counts as one too, and is tried again without delay. */
async function endingOf(executor: Executor, execution: Execution, firstAttempt: number): Promise<RunEnding> {
  for (let attempt = firstAttempt; attempt <= LIMITS.runAttempts; attempt++) {
    try {
      return await executor(execution);
    } catch (err) {
      if (!(err instanceof EngineLostError) || execution.signal.aborted) throw err;
      logger.warn({ err, run: execution.run.id, attempt }, 'A run lost its engine process');
    }
  }
  return { error: WORKER_LOST };
}

function problemOf(err: unknown, run: Run): Problem {
  if (err instanceof UserError) return { code: err.code, message: err.message };
  logger.error({ err, run: run.id }, 'A run failed on a fault');
  return { code: 'INTERNAL', message: `The run met a fault in Windlass. The worker's log has it under ${run.id}.` };
}

/** Takes a run to its end. It throws only when interrupted, and the job then runs again. */
export async function executeRun(
  context: Context,
  runId: string,
  executors: Record<RunKind, Executor>,
  { attempt, signal: interrupted, mustBeQuick }: Attempt & Pick<Execution, 'mustBeQuick'>,
): Promise<void> {
  const { db } = context;
  const { kind } = await db.run.findUniqueOrThrow({ where: { id: runId }, select: { kind: true } });
  const run = await updateOpenRun(db, runId, {
    status: 'RUNNING',
    startedAt: context.now(),
    // During an upgrade the worker may be of another release than the server that accepted the run.
    engineVersion: engineVersionOf(kind),
    progress: 0,
    stage: 'Starting',
  });
  if (!run) return;

  const watch = watchRun(db, run);
  const attempted = new AbortController();
  // AbortSignal.any would leave a trace of every run on the worker's long-lived signal.
  for (const cause of [interrupted, watch.signal]) {
    cause.addEventListener('abort', () => attempted.abort(), { signal: attempted.signal });
  }
  try {
    interrupted.throwIfAborted();
    const execution = { context, run, mustBeQuick, signal: attempted.signal, progress: watch.progress };
    await finishRun(context, runId, await endingOf(executors[kind], execution, attempt));
  } catch (error) {
    if (watch.signal.aborted) return;
    if (error instanceof SlowWorkError) {
      await watch.stop();
      await updateOpenRun(db, runId, { progress: 0, stage: 'Waiting to train a model' });
      return await addJob(db, slowJobOf(run));
    }
    if (!interrupted.aborted && !isDatabaseUnavailable(error)) {
      return await finishRun(context, runId, { error: problemOf(error, run) });
    }
    await watch.stop();
    // Only for show: without a database the run reads RUNNING until a worker takes it again.
    await updateOpenRun(db, runId, { status: 'QUEUED', progress: 0, stage: null }).catch(() => {});
    throw error;
  } finally {
    await watch.stop();
  }
}
