import type { Context } from '../../access/index.js';
import type { Problem } from '../../core/errors.js';
import type { Run } from '../../platform/database.js';

/** What an executor is given. It may be called more than once for a run, even at once, so it must be repeatable. */
export interface Execution {
  /** The worker's own, trusted context. */
  context: Context;
  run: Run;
  /** Aborts when the run is cancelled or the worker stops. */
  signal: AbortSignal;
  /** Other plans wait while this one runs, so it throws SlowWorkError in place of training a network. */
  mustBeQuick?: boolean;
  /** Cheap enough to call often. `fraction` runs from 0 to 1. */
  progress: (fraction: number, stage: string) => void;
}

/** How a run ended. An executor that has nothing to keep may throw a UserError instead. */
export interface RunEnding {
  /** Makes the run FAILED. */
  error?: Problem;
  warnings?: readonly string[];
  /** A small result, kept as JSON in the run and sealed with it. */
  output?: unknown;
  /** Writes larger results in the transaction that finishes the run, which happens exactly once. */
  store?: (context: Context) => Promise<void>;
}

export type Executor = (execution: Execution) => Promise<RunEnding>;

/** The same execution for a step that makes up the part `from` to `to` of its progress. */
export function partOf(execution: Execution, from: number, to: number): Execution {
  return { ...execution, progress: (fraction, stage) => execution.progress(from + fraction * (to - from), stage) };
}
