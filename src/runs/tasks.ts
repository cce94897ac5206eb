import type { Context } from '../access/index.js';
import { LIMITS } from '../platform/limits.js';
import type { Task } from '../platform/queue/jobs.js';
import { FOLLOW_WRITES, writtenSpansOf, type WrittenSpan } from '../series/index.js';
import { executeDispatch } from './dispatch/execute.js';
import { executeBacktest, executeForecast, executeTraining } from './forecasts/executors.js';
import { executeRun } from './lifecycle/execute.js';
import type { Execution } from './lifecycle/execution.js';
import { EXECUTE_PLAN, EXECUTE_RUN, EXECUTE_SLOW_PLAN, LANES } from './lifecycle/jobs.js';
import { checkInputsTask, notifyOfRevisions } from './plans/input-notices.js';
import { prepareSettlement } from './settlement/on-finish.js';
import { queueAffectedRuns } from './settlement/queue.js';
import { settleTask } from './settlement/tasks.js';

const EXECUTORS = {
  TRAINING: executeTraining,
  FORECAST: executeForecast,
  BACKTEST: executeBacktest,
  DISPATCH: (execution: Execution) => executeDispatch(execution, prepareSettlement),
};

function runTask(name: string, lane: string): Task<Context> {
  const mustBeQuick = lane === LANES.plans;
  return {
    name,
    lane,
    run: (context, payload, attempt) =>
      executeRun(context, (payload as { runId: string }).runId, EXECUTORS, { ...attempt, mustBeQuick }),
  };
}

async function followWrites(context: Context, writes: WrittenSpan[]): Promise<void> {
  await queueAffectedRuns(context.db, writes);
  await notifyOfRevisions(context, writes);
}

export const runTasks: Task<Context>[] = [
  runTask(EXECUTE_PLAN, LANES.plans),
  { ...runTask(EXECUTE_SLOW_PLAN, LANES.slowPlans), minPlaces: LIMITS.portfoliosTraining },
  runTask(EXECUTE_RUN, LANES.analysis),
  {
    name: FOLLOW_WRITES,
    lane: LANES.upkeep,
    run: (context, payload) => followWrites(context, writtenSpansOf(payload)),
  },
  settleTask,
  checkInputsTask,
];
