import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { formatInstant, MINUTE_MS } from '../../core/time.js';
import { hasSchedule, positionOf, stateAt, type CaseFile, type SolvedResult } from '../../dispatch/index.js';
import type { Database, Run } from '../../platform/database.js';
import { edgesOf, resample, spanOf, type Axis } from '../../series/index.js';
import { readDispatchFiles } from './files.js';
import { describeRun, findDispatchRun } from '../lifecycle/state.js';
import type { PinnedOperations } from './operation-options.js';
import { requestOf } from './request.js';

export interface StoredPlan {
  caseFile: CaseFile;
  result: SolvedResult;
}

export function axisOfCase({ start, stepMinutes, periods }: CaseFile): Axis {
  return { startMs: Date.parse(start), stepMinutes, periods };
}

/** The case and verified result of a dispatch run, or an error on `field` if it has none. */
export async function readPlan(db: Database, run: Run, field: string): Promise<StoredPlan> {
  if (run.isBid) {
    const message = `${field}: the ${describeRun(run)} is no plan; record its clearing, and dispatch the day on that.`;
    throw userError('INVALID_STATE', message, field);
  }
  const [files] = run.status === 'SUCCEEDED' ? await readDispatchFiles(db, [run.id]) : [];
  if (files?.resultFile && hasSchedule(files.resultFile)) return { caseFile: files.caseFile, result: files.resultFile };
  const message = `${field}: the ${describeRun(run)} is ${run.status} and has no schedule; name one that has succeeded.`;
  throw userError('INVALID_STATE', message, field);
}

/** What a run takes over from its parent: the planned state at its start and, where they overlap, the position. */
export async function inherit(
  context: Context,
  parentRunId: string,
  { portfolioId, horizon, gate }: { portfolioId: string; horizon: Axis; gate?: Date },
): Promise<Pick<PinnedOperations, 'carriedState' | 'positionMw' | 'clearing'>> {
  const refusal = (message: string) => userError('INVALID_INPUT', `parentRunId: ${message}`, 'parentRunId');
  const parent = await findDispatchRun(context, parentRunId, 'read', 'parentRunId');
  if (parent.portfolioId !== portfolioId) throw refusal('that run belongs to another portfolio.');
  const { caseFile, result } = await readPlan(context.db, parent, 'parentRunId');
  if (gate && parent.asOf > gate) {
    throw refusal(
      `that run knew what became known up to ${formatInstant(parent.asOf)}, but the gate closed at ${formatInstant(gate)}; name an earlier plan.`,
    );
  }
  const axis = axisOfCase(caseFile);
  const { fromMs, toMs } = spanOf(axis);
  const covered = `that run covers ${formatInstant(fromMs)} to ${formatInstant(toMs)}`;
  const period = (horizon.startMs - fromMs) / (axis.stepMinutes * MINUTE_MS);
  if (!Number.isInteger(period) || period < 0 || period > axis.periods) {
    throw refusal(`${covered} in steps of ${axis.stepMinutes} minutes; start where one of its periods starts or ends.`);
  }
  const carriedState = stateAt(caseFile, result.schedule, period);
  const values = period < axis.periods ? positionOf(caseFile, result) : null;
  if (!values) return { carriedState };
  if (spanOf(horizon).toMs > toMs)
    throw refusal(`${covered} and has no position beyond that; end there at the latest.`);
  const positionMw = [...resample({ ...axis, values }, edgesOf(horizon)).values];
  return { carriedState, positionMw, clearing: requestOf(parent).operations.clearing };
}
