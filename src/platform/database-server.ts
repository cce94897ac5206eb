import type pg from 'pg';
import { UserError, userError } from '../core/errors.js';
import type { Config } from './config.js';
import { namedSchema, tlsAlternatives, withParameter } from './connection-url.js';
import { connect } from './connections.js';
import { leaseEmbeddedServer } from './embedded-lease.js';
import { logger } from './logger.js';
import { HISTORY_COMMENT } from './migrations.js';

const OLDEST_MAJOR_VERSION = 15;
const UNTRUSTED_CERTIFICATE = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/;

export interface DatabaseServer {
  /** For an external server it names the schema and the `sslmode` that were found to hold. */
  url: string;
  release(): Promise<void>;
}

function describeFailure({ message, code = '' }: NodeJS.ErrnoException): string {
  if (UNTRUSTED_CERTIFICATE.test(code)) return `${message}; name the authority's certificate with sslrootcert=FILE`;
  if (code !== 'ERR_TLS_CERT_ALTNAME_INVALID') return message || code;
  return `${message}; use the host that the certificate names, or sslmode=verify-ca with sslrootcert=FILE`;
}

async function connectAsAllowed(givenUrl: string): Promise<{ url: string; client: pg.Client }> {
  const failures = new Set<string>();
  const alternatives = tlsAlternatives(givenUrl);
  for (const url of alternatives) {
    try {
      return { url, client: await connect(url) };
    } catch (error) {
      if (error instanceof UserError) throw error;
      const failure = describeFailure(error as Error);
      if (alternatives.length === 1 || !failure.includes('does not support SSL')) failures.add(failure);
      if (failure.includes('timeout')) break;
    }
  }
  throw userError('UNAVAILABLE', `Cannot connect to the database of DATABASE_URL: ${[...failures].join('; ')}.`);
}

async function checkVersion(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding`,
  );
  const { major, encoding } = rows[0]!;
  if (major >= OLDEST_MAJOR_VERSION && encoding === 'UTF8') return;
  throw userError(
    'UNSUPPORTED',
    `DATABASE_URL names PostgreSQL ${major} in ${encoding}; Windlass needs ${OLDEST_MAJOR_VERSION} or later, and a database in UTF8.`,
  );
}

/** The schema in the URL, or else the first on the role's search path that holds a store, or else the first of all. */
async function findSchema(client: pg.Client, named: string | undefined): Promise<string> {
  await client.query('RESET search_path');
  const { rows: stores } = await client.query<{ schema: string; isFromFirstRelease: boolean }>(
    `SELECT nspname AS schema, obj_description(history.oid, 'pg_class') IS DISTINCT FROM $1 AS "isFromFirstRelease"
     FROM pg_namespace
     JOIN pg_class AS log ON log.relnamespace = pg_namespace.oid AND log.relname = 'AuditEvent'
     JOIN pg_class AS history ON history.relnamespace = pg_namespace.oid AND history.relname = '_prisma_migrations'
     WHERE has_table_privilege(log.oid, 'SELECT')`,
    [HISTORY_COMMENT],
  );
  const storeIn = (name: string) => stores.find(({ schema }) => schema === name);
  if (named === undefined) {
    const { rows } = await client.query<{ name: string }>('SELECT unnest(current_schemas(false)) AS name');
    return (rows.find(({ name }) => storeIn(name)) ?? rows[0])?.name ?? 'public';
  }
  // Release 1.0.0 kept its data in `public` whatever the URL said, and an upgrade must not open an empty store.
  if (storeIn(named) || !storeIn('public')?.isFromFirstRelease) return named;
  logger.warn(`The data stays in the schema public, where Windlass 1.0.0 put it. Take schema= out of DATABASE_URL`);
  return 'public';
}

async function inspectExternalServer(givenUrl: string): Promise<string> {
  const { url, client } = await connectAsAllowed(givenUrl);
  try {
    await checkVersion(client);
    const schema = await findSchema(client, namedSchema(url));
    // Prisma would not escape the first, and PostgreSQL would cut a longer name short.
    if (schema.includes('"') || Buffer.byteLength(schema) > 63) {
      throw userError('INVALID_INPUT', 'DATABASE_URL: the schema must have no " in its name, and at most 63 bytes.');
    }
    return withParameter(url, 'schema', schema);
  } finally {
    await client.end();
  }
}

/** The PostgreSQL that the settings name: an external one, or else the one embedded in the data folder. */
export async function openDatabaseServer(config: Pick<Config, 'databaseUrl' | 'dataFolder'>): Promise<DatabaseServer> {
  if (config.databaseUrl === undefined) return leaseEmbeddedServer(config.dataFolder);
  return { url: await inspectExternalServer(config.databaseUrl), release: () => Promise.resolve() };
}
