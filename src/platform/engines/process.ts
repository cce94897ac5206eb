// The program of an engine process; pool.ts starts it.
import { constants, getPriority, setPriority } from 'node:os';
import { Worker } from 'node:worker_threads';
import workerpool from 'workerpool';
import { UserError, type Problem } from '../../core/errors.js';

export type EngineReply = { result: unknown } | { problems: readonly Problem[] };

async function call(moduleUrl: string, name: string, input: unknown): Promise<EngineReply> {
  const engines = (await import(moduleUrl)) as Record<string, (input: unknown, report: unknown) => unknown>;
  try {
    return { result: await engines[name]!(input, (progress: unknown) => workerpool.workerEmit(progress)) };
  } catch (error) {
    if (error instanceof UserError) return { problems: error.problems };
    throw error;
  }
}

// Requests come before solving when the two share a core.
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));

// Ctrl-C reaches the whole process group. The parent decides what becomes of the work.
process.on('SIGINT', () => undefined);

// A message that cannot be sent means that the parent is gone, and nobody waits for the work.
process.on('error', () => process.exit(1));

new Worker(new URL('./orphan-watch.js', import.meta.url), { workerData: process.ppid }).unref();
workerpool.worker({ call });
