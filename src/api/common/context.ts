import DataLoader from 'dataloader';
import type { Context } from '../../access/context.js';

/** A resolver's context. Each request, and each event of a subscription, gets an object of its own. */
export type RequestContext = Context;

const loadersOfRequest = new WeakMap<RequestContext, Map<unknown, unknown>>();

/** Declares a batched lookup; its cache lives as long as the request's context. */
export function defineLoader<Key, Value>(
  batch: (context: RequestContext, keys: Key[]) => Promise<ArrayLike<Value | Error>>,
): (context: RequestContext, key: Key) => Promise<Value> {
  return (context, key) => {
    const loaders = loadersOfRequest.get(context) ?? new Map<unknown, unknown>();
    let loader = loaders.get(batch) as DataLoader<Key, Value, string> | undefined;
    if (!loader) {
      loader = new DataLoader((keys) => batch(context, [...keys]), { cacheKeyFn: (key) => JSON.stringify(key) });
      loadersOfRequest.set(context, loaders.set(batch, loader));
    }
    return loader.load(key);
  };
}

export function forgetLoaded(context: RequestContext): void {
  loadersOfRequest.delete(context);
}

/** A loader of the rows that belong to each id. */
export function defineListLoader<Row>(
  fetch: (context: RequestContext, ids: string[]) => Promise<Row[]>,
  idOf: (row: Row) => string | null,
) {
  return defineLoader(async (context, ids: string[]) => {
    const rowsById = new Map<string | null, Row[]>(ids.map((id) => [id, []]));
    for (const row of await fetch(context, ids)) rowsById.get(idOf(row))?.push(row);
    return ids.map((id) => rowsById.get(id)!);
  });
}

/** A loader of the one row with each id, or null. */
export function defineRowLoader<Row>(
  fetch: (context: RequestContext, ids: string[]) => Promise<Row[]>,
  idOf: (row: Row) => string | null,
) {
  const loadRows = defineListLoader(fetch, idOf);
  return async (context: RequestContext, id: string | null): Promise<Row | null> =>
    id === null ? null : ((await loadRows(context, id))[0] ?? null);
}
