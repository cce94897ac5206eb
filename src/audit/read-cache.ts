// Every change to a portfolio's records commits together with an audit event. So what was read under one head of the
// chain is still true for any request that finds the same head, on whichever server the changes are made.
import { serialize } from 'node:v8';
import { LRUCache } from 'lru-cache';
import type { Context } from '../access/context.js';
import type { BatchRead } from '../platform/batch-reads.js';
import { readCacheHits, readCacheMisses } from '../platform/metrics.js';

/** Objects take about this many times more memory than their serialised form. */
const HEAP_FACTOR = 3;
/** One large result must not push out everything else. */
const LARGEST_SHARE = 1 / 8;
/** A change by hand in the database leaves no event. */
const LONGEST_KEPT_MS = 10_000;

export type ReadCache = LRUCache<string, { value: unknown }>;

/** By identity, so that a context made from one of these, such as a transaction's, reads the database. */
const cachesOfQueries = new WeakMap<Context, { cache: ReadCache; auditHead: string }>();
let readCount = 0;

export function createReadCache(maxBytes: number): ReadCache {
  return new LRUCache({
    maxSize: maxBytes,
    maxEntrySize: Math.ceil(maxBytes * LARGEST_SHARE),
    sizeCalculation: ({ value }, key) => HEAP_FACTOR * (key.length + serialize(value).length),
    ttl: LONGEST_KEPT_MS,
  });
}

/** For a request that changes nothing. `auditHead` must have been read after the request arrived. */
export function readThroughCache(context: Context, cache: ReadCache, auditHead: string): void {
  cachesOfQueries.set(context, { cache, auditHead });
}

/** A change to a shared value would reach other callers' answers, so it throws instead. */
function freezeDeeply(value: unknown): void {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return;
  Object.values(Object.freeze(value)).forEach(freezeDeeply);
}

/**
 * Lets requests share the answers of a read, which must be of data that changes only with an audit event.
 * `isSettled` says whether that holds for one answer.
 */
export function cachedRead<Key, Value>(read: BatchRead<Key, Value>, isSettled: (value: Value) => boolean = () => true) {
  const readId = readCount++;
  return async (context: Context, keys: Key[]): Promise<Value[]> => {
    const shared = cachesOfQueries.get(context);
    if (!shared) return read(context.db, keys);
    const { cache, auditHead } = shared;
    const names = keys.map((key) => `${auditHead} ${readId} ${JSON.stringify(key)}`);
    const entries = names.map((name) => cache.get(name));
    const missed = [...entries.keys()].filter((position) => !entries[position]);
    readCacheHits.inc(keys.length - missed.length);
    if (missed.length > 0) {
      readCacheMisses.inc(missed.length);
      const values = await read(
        context.db,
        missed.map((position) => keys[position]!),
      );
      missed.forEach((position, index) => {
        const [name, value] = [names[position]!, values[index] as Value];
        entries[position] = { value };
        if (isSettled(value) && cache.set(name, { value }).has(name)) freezeDeeply(value);
      });
    }
    return entries.map((entry) => entry!.value as Value);
  };
}
