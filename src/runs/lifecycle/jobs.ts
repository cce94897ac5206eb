import type { Run } from '../../platform/database.js';
import type { Job } from '../../platform/queue/jobs.js';

/** Plans that must train take minutes, and analysis may take hours, so neither shares a lane with other work. */
export const LANES = { plans: 'plans', slowPlans: 'slow-plans', upkeep: 'upkeep', analysis: 'analysis' } as const;

export const EXECUTE_PLAN = 'execute-plan';
/** For a plan that turned out to need a network trained. */
export const EXECUTE_SLOW_PLAN = 'execute-slow-plan';
export const EXECUTE_RUN = 'execute-run';

/** Lower goes first. */
function priorityOf(run: Run): number {
  if (run.studyId !== null) return 30;
  if (run.kind === 'BACKTEST') return 20;
  return run.kind === 'TRAINING' || run.replayOfId !== null ? 10 : 0;
}

/** A dispatch or forecast that someone is waiting for. */
export function isPlan(run: Run): boolean {
  return priorityOf(run) === 0;
}

export function jobOf(run: Run): Job {
  const task = isPlan(run) ? EXECUTE_PLAN : EXECUTE_RUN;
  return { task, payload: { runId: run.id }, key: run.id, priority: priorityOf(run) };
}

/** A portfolio's plans that must train take turns, so that it fills only one place of their lane. */
export function slowJobOf(run: Run): Job {
  return { ...jobOf(run), task: EXECUTE_SLOW_PLAN, queue: run.portfolioId };
}

/** Thrown by a run that `mustBeQuick`, before slow work. The run then starts again in another lane. */
export class SlowWorkError extends Error {
  override readonly name = 'SlowWorkError';
}
