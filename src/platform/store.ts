import { setTimeout as sleep } from 'node:timers/promises';
import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import type { Config } from './config.js';
import { schemasOf } from './connection-url.js';
import { createPool } from './connections.js';
import { openDatabaseServer } from './database-server.js';
import type { Database } from './database.js';
import { watchDisk, type DiskState } from './disk.js';
import { PrismaClient } from './generated/client.js';
import { sqlStatements } from './metrics.js';
import { migrate } from './migrations.js';
import { openNotifications, type Notifications } from './notifications.js';
import { createStatementNamer } from './statement-names.js';

const POOL_SIZE = 10;
const DISCONNECT_MS = 2_000;

/** A migrated database, ready for use. */
export interface Store {
  url: string;
  db: Database;
  notifications: Notifications;
  now: () => Date;
  readDisk(): Promise<DiskState>;
  close(): Promise<void>;
}

class CountingClient extends pg.Client {
  private lastStatement: Promise<unknown> = Promise.resolve();

  override query(...args: unknown[]): never {
    sqlStatements.inc();
    const send = () => super.query(...(args as [string]));
    // The pool passes a callback, and sends one statement at a time.
    if (typeof args.at(-1) === 'function') return send() as never;
    // Within a transaction Prisma sends several at once, which pg deprecates with a warning in the log.
    return (this.lastStatement = this.lastStatement.then(send, send)) as never;
  }
}

export async function openStore(
  config: Pick<Config, 'databaseUrl' | 'dataFolder'>,
  now = () => new Date(),
): Promise<Store> {
  const server = await openDatabaseServer(config);
  try {
    await migrate(server.url);
    const notifications = await openNotifications(server.url);
    const pool = createPool(server.url, { max: POOL_SIZE, idleTimeoutMillis: 60_000, Client: CountingClient });
    const readDisk = watchDisk(pool, config.databaseUrl ? undefined : config.dataFolder, now);
    const adapter = new PrismaPg(pool, {
      schema: schemasOf(server.url).tables,
      disposeExternalPool: true,
      statementNameGenerator: createStatementNamer(),
    });
    const db = new PrismaClient({ adapter, errorFormat: 'minimal' });
    const close = async () => {
      const disconnected = Promise.allSettled([notifications.close(), db.$disconnect()]);
      await Promise.race([disconnected, sleep(DISCONNECT_MS, undefined, { ref: false })]);
      await server.release();
    };
    return { url: server.url, db, notifications, now, readDisk, close };
  } catch (error) {
    await server.release();
    throw error;
  }
}
