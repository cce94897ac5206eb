import type { Context } from '../access/context.js';
import { MINUTE_MS } from '../core/time.js';
import type { Database } from '../platform/database.js';

const CHAIN_LOCK = 8_741_100_001;
const LONGEST_WRITE_MS = 10 * MINUTE_MS;

const openTransactions = new WeakSet<Database>();
const lastWrite = new WeakMap<Database, Promise<unknown>>();

export function isInWriteTransaction({ db }: Context): boolean {
  return openTransactions.has(db);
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
  if (isInWriteTransaction(context)) return work(context);
  const write = () =>
    context.db.$transaction(
      async (db) => {
        await db.$executeRaw`SELECT pg_advisory_xact_lock(${CHAIN_LOCK})`;
        openTransactions.add(db);
        return work({ ...context, db });
      },
      { maxWait: MINUTE_MS, timeout: LONGEST_WRITE_MS },
    );
  // Waiting here rather than in PostgreSQL leaves the pool's connections to readers.
  const result = (lastWrite.get(context.db) ?? Promise.resolve()).then(write, write);
  lastWrite.set(context.db, result);
  return result;
}
