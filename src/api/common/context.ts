import DataLoader from 'dataloader';
import type { Context } from '../../access/index.js';
import { cachedForGood, cachedUntilNextEvent } from '../../audit/index.js';
import type { BatchRead } from '../../platform/batch-reads.js';
import type { Database } from '../../platform/database.js';

/** A resolver's context. Each request, and each event of a subscription, gets an object of its own. */
export type RequestContext = Context;

export type Load<Key, Value> = (context: RequestContext, key: Key) => Promise<Value>;

const loadersOfRequest = new WeakMap<RequestContext, Map<unknown, unknown>>();

const cacheKeyFn = (key: unknown) => (typeof key === 'string' ? key : JSON.stringify(key));

/** Declares a batched lookup; its cache lives as long as the request's context. */
export function defineLoader<Key, Value>(
  batch: (context: RequestContext, keys: Key[]) => Promise<ArrayLike<Value | Error>>,
): Load<Key, Value> {
  return (context, key) => {
    const loaders = loadersOfRequest.get(context) ?? new Map<unknown, unknown>();
    let loader = loaders.get(batch) as DataLoader<Key, Value, string> | undefined;
    if (!loader) {
      // DataLoader turns an error that is thrown at once, such as a refusal of the input, into a fault of its own.
      loader = new DataLoader<Key, Value, string>(async (keys) => batch(context, [...keys]), { cacheKeyFn });
      loadersOfRequest.set(context, loaders.set(batch, loader));
    }
    return loader.load(key);
  };
}

/** A loader that asks the database in every request. */
export function defineLiveLoader<Key, Value>(read: BatchRead<Key, Value>): Load<Key, Value> {
  return defineLoader(({ db }, keys: Key[]) => read(db, keys));
}

/** For queries that are read one by one, and may be refused: one that fails must not take the others with it. */
export function defineSharedRead<Key, Value>(read: (db: Database, key: Key) => Promise<Value>): Load<Key, Value> {
  return defineLoader(async ({ db }, keys: Key[]) => {
    const answers = await Promise.allSettled(keys.map(async (key) => read(db, key)));
    return answers.map((answer) => (answer.status === 'fulfilled' ? answer.value : (answer.reason as Error)));
  });
}

/** For records that change only with an audit event. Queries share them until the next. */
export function defineAuditedLoader<Key, Value>(read: BatchRead<Key, Value>): Load<Key, Value> {
  return defineLoader(cachedUntilNextEvent(read));
}

/** For records that never change. Queries share them. */
export function defineImmutableLoader<Key, Value>(read: BatchRead<Key, Value>): Load<Key, Value> {
  return defineLoader(cachedForGood(read));
}

export function forgetLoaded(context: RequestContext): void {
  loadersOfRequest.delete(context);
}

/** For a reference that may be empty. */
export function unlessNull<Row>(load: Load<string, Row | null>): Load<string | null, Row | null> {
  return (context, id) => (id === null ? Promise.resolve(null) : load(context, id));
}
