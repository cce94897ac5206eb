import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { driverOptions, schemasOf } from './connection-url.js';
import { logger } from './logger.js';

const RECONNECT_MS = 250;

// A role's timeouts are meant for short queries. Ours wait their turn to write, hold a lock while a model trains, and
// listen for days. `transaction_timeout` came with PostgreSQL 17.
const NO_TIMEOUTS = `
  SET statement_timeout = 0; SET lock_timeout = 0; SET idle_in_transaction_session_timeout = 0; SET idle_session_timeout = 0;
  SELECT set_config('transaction_timeout', '0', false) WHERE current_setting('transaction_timeout', true) IS NOT NULL`;

// Prisma writes times without an offset, and hashes need floats and bytes to come back exactly, whatever the server's
// defaults are. The keepalives free the locks of a machine that vanished within about six seconds.
const SESSION_SETTINGS = `
  SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; SET extra_float_digits = 1; SET bytea_output = 'hex';
  SET default_transaction_isolation = 'read committed'; SET jit = off;
  SET tcp_keepalives_idle = 3; SET tcp_keepalives_interval = 1; SET tcp_keepalives_count = 3`;

function setUpSession(client: pg.ClientBase, url: string) {
  const searchPath = Object.values(schemasOf(url)).map(pg.escapeIdentifier).join();
  return client.query(`${NO_TIMEOUTS}; ${SESSION_SETTINGS}; SET search_path = ${searchPath}`);
}

function clientConfig(url: string): pg.ClientConfig {
  return {
    ...driverOptions(url),
    application_name: 'windlass',
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 3_000,
  };
}

/** Whoever uses a broken connection gets the error too; without a listener it would end the process. */
function logBrokenConnection(err: Error): void {
  logger.debug({ err }, 'A database connection broke');
}

export function createPool(url: string, options: pg.PoolConfig): pg.Pool {
  const onConnect = (client: pg.ClientBase) => setUpSession(client, url);
  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, though its types say void
  return new pg.Pool({ ...clientConfig(url), onConnect, ...options })
    .on('error', logBrokenConnection)
    .on('connect', (client) => client.on('error', logBrokenConnection));
}

export async function connect(url: string): Promise<pg.Client> {
  const client = new pg.Client(clientConfig(url)).on('error', logBrokenConnection);
  await client.connect();
  await setUpSession(client, url);
  return client;
}

export async function withConnection<Result>(url: string, work: (client: pg.Client) => Promise<Result>) {
  const client = await connect(url);
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** A connection on which `setUp` has run; it is closed if that fails. */
export async function connectAnd(url: string, setUp: (client: pg.Client) => Promise<unknown>): Promise<pg.Client> {
  const client = await connect(url);
  try {
    await setUp(client);
    return client;
  } catch (error) {
    await client.end();
    throw error;
  }
}

/** `CREATE SCHEMA IF NOT EXISTS` needs the right to create one even if it exists. */
export async function createSchemaIfMissing(client: pg.ClientBase, schema: string): Promise<void> {
  const found = await client.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema]);
  if (!found.rowCount) await client.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`);
}

export interface KeptConnection {
  /** Stops reconnecting, and hands over the last connection for the caller to end. */
  release(): Promise<pg.Client>;
}

/** Opens a connection, and again whenever it ends. Only the first attempt throws. */
export async function keepConnected(purpose: string, open: () => Promise<pg.Client>): Promise<KeptConnection> {
  let released = false;
  let reconnecting = Promise.resolve();
  const openWatched = async () => (await open()).once('end', () => void (reconnecting = reconnect()));
  let client = await openWatched();

  async function reconnect(): Promise<void> {
    if (!released) logger.warn({ purpose }, 'Lost the database; reconnecting');
    while (!released) {
      try {
        client = await openWatched();
        logger.info({ purpose }, 'Reconnected to the database');
        return;
      } catch (err) {
        logger.debug({ err, purpose }, 'The database is still out of reach');
        await sleep(RECONNECT_MS);
      }
    }
  }

  return {
    async release() {
      released = true;
      await reconnecting;
      return client;
    },
  };
}
