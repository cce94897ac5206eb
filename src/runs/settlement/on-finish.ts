import type { Context } from '../../access/index.js';
import { UserError } from '../../core/errors.js';
import { ASSET_LISTS, type CaseFile, type SolvedResult } from '../../dispatch/index.js';
import { logger } from '../../platform/logger.js';
import { hasWritesAfter } from '../../series/index.js';
import type { Execution } from '../lifecycle/execution.js';
import { PlanNotOverError } from './actuals.js';
import { queueSettlements } from './queue.js';
import { storeSettlement } from './record.js';
import { computeSettlement } from './settle.js';

/** Up to this many assets × periods, settling is quick enough for the result to wait for it. */
const QUICK_SIZE = 2000;

export function isWaitingForActuals(error: unknown): boolean {
  return error instanceof UserError && error.code === 'MISSING_DATA';
}

/**
 * Settles a plan whose actuals are in already, and returns the step that stores this together with the result.
 * A failure here never costs the run its result: it is left to a job.
 */
export async function prepareSettlement(
  execution: Execution,
  caseFile: CaseFile,
  result: SolvedResult,
): Promise<(context: Context) => Promise<void>> {
  const { run, signal } = execution;
  const queue = ({ db }: Context) => queueSettlements(db, [run]);
  if (ASSET_LISTS.reduce((size, list) => size + caseFile[list].length * caseFile.periods, 0) > QUICK_SIZE) return queue;
  // A write that comes while the run is unfinished does not queue its settlement.
  const queueIfDataCame = async (context: Context) => {
    if (await hasWritesAfter(context.db, run.portfolioId, run.startSequence)) await queue(context);
  };
  try {
    execution.progress(1, 'Settling');
    const news = await computeSettlement(execution, () => ({ caseFile, result }));
    return async (context) => {
      await (news ? storeSettlement(context, run, news) : queueIfDataCame(context));
    };
  } catch (err) {
    if (signal.aborted) throw err;
    if (err instanceof PlanNotOverError) return queue;
    if (isWaitingForActuals(err)) return queueIfDataCame;
    logger.warn({ err, run: run.id }, 'A run could not be settled at once');
    return queue;
  }
}
