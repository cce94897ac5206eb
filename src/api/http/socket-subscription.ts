import { createSourceEventStream, execute, locatedError, type ExecutionArgs, type ExecutionResult } from 'graphql';
import type { Context } from '../../access/index.js';

/** Like GraphQL's `subscribe`, but each event gets a context of its own, so that no loader serves a stale row. */
export async function subscribeAfresh(
  args: ExecutionArgs,
  mayContinue: () => Promise<boolean>,
): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
  const source = await createSourceEventStream(args);
  if (!(Symbol.asyncIterator in source)) return source;
  const events = source[Symbol.asyncIterator]();
  const finished = { done: true, value: undefined } as const;
  let failed = false;

  const results: AsyncIterableIterator<ExecutionResult> = {
    [Symbol.asyncIterator]: () => results,
    async next() {
      try {
        const event = failed ? finished : await events.next();
        if (event.done || !(await mayContinue())) return await results.return!();
        const contextValue = { ...(args.contextValue as Context) };
        return { value: await execute({ ...args, rootValue: event.value, contextValue }) };
      } catch (error) {
        failed = true;
        return { value: { errors: [locatedError(error, undefined, [])] } };
      }
    },
    return() {
      // Not awaited: a generator returns only after its next event, which may never come.
      events.return?.().catch(() => undefined);
      return Promise.resolve(finished);
    },
  };
  return results;
}
