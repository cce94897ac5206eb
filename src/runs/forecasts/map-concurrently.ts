import { ENGINES_FOR_ONE_JOB } from '../../platform/engines/pool.js';
import type { Execution } from '../lifecycle/execution.js';

/** Works on independent items at once, as one execution. A failure stops the rest, and the earliest item's is thrown. */
export async function mapConcurrently<Item, Result>(
  execution: Execution,
  items: readonly Item[],
  work: (execution: Execution, item: Item) => Promise<Result>,
): Promise<Result[]> {
  const stop = new AbortController();
  const signal = AbortSignal.any([execution.signal, stop.signal]);
  const fractions = items.map(() => 0);
  const results: Result[] = [];
  let failure: { position: number; error: unknown } | undefined;
  let next = 0;

  async function takeItems(): Promise<void> {
    while (next < items.length && !signal.aborted) {
      const position = next++;
      const progress = (fraction: number, stage: string) => {
        fractions[position] = fraction;
        execution.progress(fractions.reduce((sum, part) => sum + part) / items.length, stage);
      };
      try {
        results[position] = await work({ ...execution, signal, progress }, items[position]!);
        fractions[position] = 1;
      } catch (error) {
        if (error !== stop.signal.reason && position < (failure?.position ?? Infinity)) failure = { position, error };
        stop.abort();
      }
    }
  }

  await Promise.all(Array.from({ length: ENGINES_FOR_ONE_JOB }, takeItems));
  execution.signal.throwIfAborted();
  if (failure) throw failure.error;
  return results;
}
