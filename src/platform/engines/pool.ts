import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import workerpool, { type Pool } from 'workerpool';
import { UserError } from '../../core/errors.js';
import { packagePath } from '../../core/package.js';
import { LIMITS } from '../limits.js';
import type { EngineReply } from './process.js';

/** An exported function that takes one input and, if it likes, a callback for its progress. */
type Engine = (input: never, report: never) => unknown;
type ProgressOf<Call extends Engine> = Parameters<NonNullable<Parameters<Call>[1]>>[0];

/** The process died under the engine: it was killed, or ran out of memory. */
export class EngineLostError extends Error {
  override readonly name = 'EngineLostError';
}

/** Enough to keep the cores busy, and few enough that their inputs fit in memory. */
export const ENGINES_FOR_ONE_JOB = Math.min(4, Math.max(2, availableParallelism()));

const STOP_MS = 500;

let pool: Pool | undefined;

function startPool(): Pool {
  return workerpool.pool(packagePath('dist', 'platform', 'engines', 'process.js'), {
    workerType: 'process',
    // They start on demand. A share for each lane of the queue lets no training keep a plan from its process.
    maxWorkers: (1 + LIMITS.portfoliosTraining) * ENGINES_FOR_ONE_JOB + Math.max(2, availableParallelism()),
    // A busy engine cannot answer a request to stop, so there is no use in waiting before the kill.
    workerTerminateTimeout: 20,
    forkOpts: { serialization: 'advanced' },
  });
}

/**
 * Calls the export `name` of `modulePath` (relative to dist/) in another process, which is kept for later calls.
 * Input, progress and result are copied as by `structuredClone`. The signal kills the process.
 */
export async function runEngine<Call extends Engine>(
  modulePath: string,
  name: string,
  input: Parameters<Call>[0],
  { onProgress, signal }: { onProgress?: (progress: ProgressOf<Call>) => void; signal?: AbortSignal } = {},
): Promise<Awaited<ReturnType<Call>>> {
  signal?.throwIfAborted();
  pool ??= startPool();
  const moduleUrl = pathToFileURL(packagePath('dist', modulePath)).href;
  const call = pool.exec('call', [moduleUrl, name, input], { on: onProgress });
  const cancel = () => void call.cancel();
  signal?.addEventListener('abort', cancel);
  let reply: EngineReply;
  try {
    reply = (await call) as EngineReply;
  } catch (error) {
    signal?.throwIfAborted();
    if (!(error instanceof workerpool.TerminateError)) throw error;
    throw new EngineLostError('The engine process died.', { cause: error });
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
  if ('problems' in reply) throw new UserError(reply.problems);
  return reply.result as Awaited<ReturnType<Call>>;
}

export async function stopEngines(): Promise<void> {
  const stopping = pool;
  pool = undefined;
  // workerpool kills a process whose call has just been cancelled, but never reports that it has.
  await Promise.race([stopping?.terminate(true), sleep(STOP_MS, undefined, { ref: false })]);
}
