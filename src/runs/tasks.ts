import type { Context } from '../access/context.js';
import type { Task } from '../platform/queue/jobs.js';
import { executeDispatch } from './dispatch/execute.js';
import { executeBacktest, executeForecast, executeTraining } from './forecasts/executors.js';
import { executeRun } from './lifecycle/execute.js';
import type { Execution } from './lifecycle/execution.js';
import { EXECUTE_RUN } from './lifecycle/start.js';
import { prepareSettlement } from './settlement/on-finish.js';
import { settlementTasks } from './settlement/tasks.js';

const EXECUTORS = {
  TRAINING: executeTraining,
  FORECAST: executeForecast,
  BACKTEST: executeBacktest,
  DISPATCH: (execution: Execution) => executeDispatch(execution, prepareSettlement),
};

export const tasks: Task<Context>[] = [
  {
    name: EXECUTE_RUN,
    run: (context, payload, attempt) => executeRun(context, (payload as { runId: string }).runId, EXECUTORS, attempt),
  },
  ...settlementTasks,
];
