import type { Context } from '../access/context.js';
import type { Task } from '../platform/queue/jobs.js';
import { executeDispatch } from './dispatch/execute.js';
import { executeBacktest, executeForecast, executeTraining } from './forecasts/executors.js';
import { executeRun } from './lifecycle/execute.js';
import { EXECUTE_RUN } from './lifecycle/start.js';

const EXECUTORS = {
  TRAINING: executeTraining,
  FORECAST: executeForecast,
  BACKTEST: executeBacktest,
  DISPATCH: executeDispatch,
};

export const tasks: Task<Context>[] = [
  {
    name: EXECUTE_RUN,
    run: (context, payload, attempt) => executeRun(context, (payload as { runId: string }).runId, EXECUTORS, attempt),
  },
];
