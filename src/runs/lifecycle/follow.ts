import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../../access/index.js';
import { isDatabaseUnavailable } from '../../platform/database-errors.js';
import type { Database, Run } from '../../platform/database.js';
import { notify } from '../../platform/notifications.js';
import { findRun, isFinished } from './state.js';

const RETRY_MS = 500;

/** The runs of a study share one topic, so that cancelling thousands of them is one notification. */
function topicOf({ id, studyId }: Pick<Run, 'id' | 'studyId'>): string {
  return studyId === null ? `run:${id}` : studyTopic(studyId);
}

export function studyTopic(studyId: string): string {
  return `study:${studyId}`;
}

/** Tells subscribers on every server to read these runs again. */
export async function announceChange(db: Database, runs: readonly Pick<Run, 'id' | 'studyId'>[]): Promise<void> {
  for (const topic of new Set(runs.map(topicOf))) await notify(db, topic);
}

interface Observation<Value> {
  value: Value;
  /** The value is passed on only when this has changed. */
  state: string;
  isFinal: boolean;
}

/**
 * Yields what `observe` finds now, then each change, and ends with the final one. Not a generator, whose `return`
 * would wait for the next change.
 */
export function follow<Value>(
  context: Context,
  topic: string,
  observe: () => Promise<Observation<Value>>,
): AsyncIterableIterator<Value> {
  const changes = context.notifications.stream(topic);
  let stopped = false;
  let lastState: string | undefined;

  async function stop() {
    stopped = true;
    await changes.return?.();
    return { done: true, value: undefined } as const;
  }

  /** The change that it was woken for may be the last, so it must not be dropped with a lost connection. */
  async function observeOnceAvailable(): Promise<Observation<Value> | undefined> {
    while (!stopped) {
      try {
        return await observe();
      } catch (error) {
        if (!isDatabaseUnavailable(error)) return stop().then(() => Promise.reject(error as Error));
        await sleep(RETRY_MS);
      }
    }
    return undefined;
  }

  const values: AsyncIterableIterator<Value> = {
    [Symbol.asyncIterator]: () => values,
    async next() {
      while (!(await changes.next()).done) {
        const observed = await observeOnceAvailable();
        if (!observed || observed.state === lastState) continue;
        lastState = observed.state;
        if (observed.isFinal) await stop();
        return { done: false, value: observed.value };
      }
      return stop();
    },
    return: stop,
  };
  return values;
}

export async function followRun(context: Context, runId: string): Promise<AsyncIterableIterator<Run>> {
  return follow(context, topicOf(await findRun(context, runId, 'read')), async () => {
    const run = await context.db.run.findUniqueOrThrow({ where: { id: runId } });
    return { value: run, state: `${run.status} ${run.progress} ${run.stage}`, isFinal: isFinished(run) };
  });
}
