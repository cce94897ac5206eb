// Every change to a portfolio's records commits together with an audit event. So what was read under one head of the
// chain is still true for any query that finds the same head, on whichever server the changes are made.
import { serialize } from 'node:v8';
import { LRUCache } from 'lru-cache';
import type { AuditHead, Context } from '../access/index.js';
import type { BatchRead } from '../platform/batch-reads.js';
import { readCacheHits, readCacheMisses } from '../platform/metrics.js';

/** Objects take about this many times more memory than their serialised form. */
const HEAP_FACTOR = 3;
/** One large result must not push out everything else. */
const LARGEST_SHARE = 1 / 8;
/** A change by hand in the database leaves no event. */
const LONGEST_KEPT_MS = 10_000;

interface Entry {
  value: unknown;
  keptAtMs: number;
}

export type ReadCache = LRUCache<string, Entry>;

/** One query's way into the cache. */
interface View {
  cache: ReadCache;
  /** Read after the query arrived. */
  head: AuditHead;
  readHead(): Promise<AuditHead>;
  /** The query may have seen something newer than `head`. */
  hasUsedDatabase?: boolean;
}

/** By identity, so that a context made from one of these, such as a transaction's, reads the database. */
const views = new WeakMap<Context, View>();
let readCount = 0;

export function createReadCache(maxBytes: number): ReadCache {
  return new LRUCache({
    maxSize: maxBytes,
    maxEntrySize: Math.ceil(maxBytes * LARGEST_SHARE),
    sizeCalculation: ({ value }, name) => HEAP_FACTOR * (name.length + serialize(value).length),
    ttl: LONGEST_KEPT_MS,
  });
}

/** For a request that changes nothing. */
export function readThroughCache(context: Context, view: View): void {
  const { db } = context;
  const useDatabase = () => {
    view.hasUsedDatabase = true;
    return db;
  };
  views.set(Object.defineProperty(context, 'db', { get: useDatabase }), view);
}

/** An entry that was kept after the head was asked for may be newer than that head. */
function find({ cache, head }: View, name: string): Entry | undefined {
  const entry = cache.get(name);
  return entry && entry.keptAtMs < head.askedAtMs ? entry : undefined;
}

/** A change to a shared value would reach other callers' answers, so it throws instead. */
function freezeDeeply(value: unknown): void {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return;
  Object.values(Object.freeze(value)).forEach(freezeDeeply);
}

function keep({ cache }: View, name: string, value: unknown): void {
  if (!cache.has(name) && cache.set(name, { value, keptAtMs: performance.now() }).has(name)) freezeDeeply(value);
}

/** Lets queries share a read of records that never change. `isFinal` says whether one answer is such a record. */
export function cachedForGood<Key, Value>(
  read: BatchRead<Key, Value>,
  isFinal = (value: Value): boolean => value !== null,
) {
  const readId = readCount++;
  return async (context: Context, keys: Key[]): Promise<Value[]> => {
    const view = views.get(context);
    if (!view) return read(context.db, keys);
    const names = keys.map((key) => `${readId} ${JSON.stringify(key)}`);
    const entries = names.map((name) => find(view, name));
    const missed = keys.filter((_, position) => !entries[position]);
    readCacheHits.inc(keys.length - missed.length);
    readCacheMisses.inc(missed.length);
    const fresh = (missed.length > 0 ? await read(context.db, missed) : []).values();
    return entries.map((entry, position) => {
      if (entry) return entry.value as Value;
      const value = fresh.next().value as Value;
      if (isFinal(value)) keep(view, names[position]!, value);
      return value;
    });
  };
}

/** Lets queries share a read of records that change only with an audit event. */
export function cachedUntilNextEvent<Key, Value>(read: BatchRead<Key, Value>) {
  const readId = readCount++;
  return async (context: Context, keys: Key[]): Promise<Value[]> => {
    const view = views.get(context);
    if (!view) return read(context.db, keys);
    const { hash } = view.head;
    const names = keys.map((key) => `${readId} ${hash} ${JSON.stringify(key)}`);
    const entries = names.map((name) => find(view, name));
    // All or none, so that the check of the head takes the place of a statement, and is not added to one.
    if (entries.every((entry) => entry !== undefined)) {
      // Within a query, no read may be older than one before it: a new plan of record would deny being one.
      const head = view.hasUsedDatabase ? await view.readHead() : view.head;
      if (head.hash === hash) {
        readCacheHits.inc(keys.length);
        return entries.map(({ value }) => value as Value);
      }
      view.head = head;
    }
    readCacheMisses.inc(keys.length);
    const values = await read(context.db, keys);
    names.forEach((name, position) => keep(view, name, values[position]));
    return values;
  };
}
