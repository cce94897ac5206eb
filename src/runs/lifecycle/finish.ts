import type { Context } from '../../access/index.js';
import { inWriteTransaction, recordEvents } from '../../audit/index.js';
import { userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { type Prisma, type Run } from '../../platform/database.js';
import { removeJobs } from '../../platform/queue/jobs.js';
import { SEAL_ACTIONS } from './content.js';
import { emitEnding } from './ending-event.js';
import type { RunEnding } from './execution.js';
import { announceChange } from './follow.js';
import { readRecords } from './records.js';
import { describeRun, describeWithScenarios, findRun, isFinished, typeNameOf, UNFINISHED } from './state.js';

const MAX_WARNINGS = 100;

type FinalStatus = keyof typeof SEAL_ACTIONS;

const VERBS: Record<FinalStatus, string> = { SUCCEEDED: 'succeeded', FAILED: 'failed', CANCELLED: 'was cancelled' };

/** Ends unfinished runs. The hash is taken from the rows as they were stored, just as verification will take it. */
async function seal(
  context: Context,
  ids: string[],
  status: FinalStatus,
  data: Prisma.RunUpdateManyMutationInput = {},
) {
  const { db } = context;
  await db.run.updateMany({
    where: { id: { in: ids } },
    data: { ...data, status, stage: null, finishedAt: context.now() },
  });
  const sealed = await readRecords(db, ids);
  const runs = sealed.map(({ run }) => run);
  const names = await describeWithScenarios(db, runs);
  await recordEvents(
    context,
    sealed.map(({ run, record }, index) => ({
      action: SEAL_ACTIONS[status],
      portfolioId: run.portfolioId,
      subjectType: typeNameOf(run),
      subjectId: run.id,
      summary: `The ${names[index]} ${VERBS[status]}.`,
      details: run.errorCode === null ? {} : { code: run.errorCode },
      contentHash: contentHash(record),
    })),
  );
  if (status !== 'CANCELLED') await emitEnding(context, runs[0]!, names[0]!);
  await announceChange(db, runs);
  return runs;
}

function shortList(warnings: readonly string[]): string[] {
  const distinct = [...new Set(warnings)];
  const others = distinct.length - MAX_WARNINGS;
  return others > 0 ? [...distinct.slice(0, MAX_WARNINGS), `And ${others} more warnings.`] : distinct;
}

/** Stores how a run ended, unless the run has been cancelled or another attempt has finished it. */
export function finishRun(context: Context, runId: string, { error, warnings = [], output, store }: RunEnding) {
  return inWriteTransaction(context, async (context) => {
    if (isFinished(await context.db.run.findUniqueOrThrow({ where: { id: runId }, select: { status: true } }))) return;
    await store?.(context);
    await seal(context, [runId], error ? 'FAILED' : 'SUCCEEDED', {
      ...(error ? { errorCode: error.code, errorMessage: error.message } : { progress: 1 }),
      warnings: shortList(warnings),
      output: output === undefined ? null : JSON.stringify(output),
    });
  });
}

/** Cancels those of the runs that have not finished. A worker that has one of them notices, and stops. */
export function cancelRuns(context: Context, where: Prisma.RunWhereInput): Promise<Run[]> {
  return inWriteTransaction(context, async (context) => {
    const open = await context.db.run.findMany({
      where: { ...where, status: { in: UNFINISHED } },
      select: { id: true },
    });
    const ids = open.map(({ id }) => id);
    await removeJobs(context.db, ids);
    return seal(context, ids, 'CANCELLED');
  });
}

/** Cancelling twice is no error, so that a retry is safe. */
export function cancelRun(context: Context, runId: string): Promise<Run> {
  return inWriteTransaction(context, async (context) => {
    const run = await findRun(context, runId, 'plan');
    if (run.status === 'CANCELLED') return run;
    if (!isFinished(run)) return (await cancelRuns(context, { id: run.id }))[0]!;
    throw userError('INVALID_STATE', `The ${describeRun(run)} has already ${run.status.toLowerCase()}.`, 'runId');
  });
}
