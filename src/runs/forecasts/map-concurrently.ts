import type { Execution } from '../lifecycle/execution.js';

/** Enough to keep the engine processes busy, and few enough that their histories fit in memory. */
const MAX_AT_ONCE = 4;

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

  await Promise.all(Array.from({ length: MAX_AT_ONCE }, takeItems));
  execution.signal.throwIfAborted();
  if (failure) throw failure.error;
  return results;
}
