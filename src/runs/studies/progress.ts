import type { Context } from '../../access/index.js';
import { inWriteTransaction, recordEvent } from '../../audit/index.js';
import { userError } from '../../core/errors.js';
import type { Database, RunStatus, Study } from '../../platform/database.js';
import { cancelRuns } from '../lifecycle/finish.js';
import { follow, studyTopic } from '../lifecycle/follow.js';
import { isFinished } from '../lifecycle/state.js';
import { findStudy } from './study.js';

export type RunCounts = Record<Lowercase<RunStatus> | 'total', number>;

export interface StudyState {
  status: RunStatus;
  progress: number;
  runCounts: RunCounts;
  finishedAt: Date | null;
}

export function countRuns(groups: readonly { status: RunStatus; count?: number }[]): RunCounts {
  const counts = { total: 0, queued: 0, running: 0, succeeded: 0, failed: 0, cancelled: 0 };
  for (const { status, count = 1 } of groups) {
    counts[status.toLowerCase() as Lowercase<RunStatus>] += count;
    counts.total += count;
  }
  return counts;
}

function statusOf({ total, queued, running, failed, cancelled }: RunCounts): RunStatus {
  if (queued === total) return 'QUEUED';
  if (queued + running > 0) return 'RUNNING';
  if (cancelled > 0) return 'CANCELLED';
  return failed > 0 ? 'FAILED' : 'SUCCEEDED';
}

/** A study keeps no state of its own, so it cannot disagree with its runs. */
export async function readStudyStates(db: Database, studyIds: string[]): Promise<StudyState[]> {
  const rows = await db.run.groupBy({
    by: ['studyId', 'status'],
    where: { studyId: { in: studyIds } },
    _count: true,
    _sum: { progress: true },
    _max: { finishedAt: true },
  });
  return studyIds.map((id) => {
    const groups = rows.filter((row) => row.studyId === id);
    const runCounts = countRuns(groups.map(({ status, _count }) => ({ status, count: _count })));
    const status = statusOf(runCounts);
    const done = groups.reduce(
      (sum, group) => sum + (isFinished(group) ? group._count : (group._sum.progress ?? 0)),
      0,
    );
    const lastMs = Math.max(...groups.map((group) => group._max.finishedAt?.getTime() ?? 0));
    return {
      status,
      runCounts,
      progress: done / runCounts.total,
      finishedAt: isFinished({ status }) ? new Date(lastMs) : null,
    };
  });
}

/** Each study comes with the state that was seen, so that a stream shows its end exactly once. */
export async function followStudy(context: Context, studyId: string) {
  const study = await findStudy(context, studyId, 'read');
  return follow(context, studyTopic(study.id), async () => {
    const state = (await readStudyStates(context.db, [study.id]))[0]!;
    return { value: { ...study, state }, state: JSON.stringify(state), isFinal: isFinished(state) };
  });
}

/** Cancels the runs that have not finished; the others keep their results. */
export function cancelStudy(context: Context, studyId: string): Promise<Study> {
  return inWriteTransaction(context, async (context) => {
    const study = await findStudy(context, studyId, 'plan');
    const { status } = (await readStudyStates(context.db, [study.id]))[0]!;
    if (status === 'CANCELLED') return study;
    if (isFinished({ status }))
      throw userError('INVALID_STATE', `The study has already ${status.toLowerCase()}.`, 'studyId');
    const cancelled = await cancelRuns(context, { studyId: study.id });
    await recordEvent(context, {
      action: 'study.cancelled',
      portfolioId: study.portfolioId,
      subjectType: 'Study',
      subjectId: study.id,
      summary: `Cancelled a study, with ${cancelled.length} of its runs unfinished.`,
    });
    return study;
  });
}
