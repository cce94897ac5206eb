import type { Context } from '../access/index.js';
import { MINUTE_MS } from '../core/time.js';
import type { Database } from '../platform/database.js';

const CHAIN_LOCK = 8_741_100_001;
const LONGEST_WRITE_MS = 10 * MINUTE_MS;

const openTransactions = new WeakSet<Database>();
const queues = new WeakMap<Database, Map<string, Promise<unknown>>>();

export function isInWriteTransaction({ db }: Context): boolean {
  return openTransactions.has(db);
}

/**
 * A write transaction that starts without the lock of the audit chain, so that slow work delays no other writer.
 * Until `takeLock`, what `work` read may go stale, and it must touch no row that another writer could wait for.
 * Within a process, the transactions of one `queue` run one at a time. Joins a write transaction that is open.
 */
export function inStagedTransaction<Result>(
  context: Context,
  queue: string,
  work: (context: Context, takeLock: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  if (isInWriteTransaction(context)) return work(context, () => Promise.resolve());
  const write = () =>
    context.db.$transaction(
      (db) =>
        work({ ...context, db }, async () => {
          await db.$executeRaw`SELECT pg_advisory_xact_lock(${CHAIN_LOCK})`;
          openTransactions.add(db);
        }),
      { maxWait: MINUTE_MS, timeout: LONGEST_WRITE_MS },
    );
  // Waiting here rather than in PostgreSQL leaves the pool's connections to readers.
  const lastOf = queues.get(context.db) ?? new Map<string, Promise<unknown>>();
  const result = (lastOf.get(queue) ?? Promise.resolve()).then(write);
  const done = () => undefined;
  queues.set(context.db, lastOf.set(queue, result.then(done, done)));
  return result;
}

/**
 * Runs a change and its audit events as one transaction, or joins the one that is open.
 *
 * Writers take turns on the lock of the audit chain. So events are numbered in the order of their commits, and whatever
 * `work` reads stays true until it commits. Do slow work before, not inside.
 */
export function inWriteTransaction<Result>(
  context: Context,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  return inStagedTransaction(context, 'locked', async (context, takeLock) => {
    await takeLock();
    return work(context);
  });
}
