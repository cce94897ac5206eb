import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type pg from 'pg';
import { userError } from '../core/errors.js';

// The driver ignores `schema`, and gives `sslmode` other meanings than libpq does. So both are read here.

const TLS_PARAMETERS = ['sslmode', 'sslrootcert', 'sslcert', 'sslkey', 'sslnegotiation'] as const;
const TLS_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'];

/** Not by `new URL`, which refuses the empty host of a socket's address. */
function split(url: string): [string, URLSearchParams] {
  const [address, query] = url.split(/\?(.*)/s);
  return [address!, new URLSearchParams(query)];
}

function joined(address: string, parameters: URLSearchParams): string {
  return `${address}?${parameters.toString().replaceAll('%2F', '/')}`;
}

export function withParameter(url: string, name: string, value: string): string {
  const [address, parameters] = split(url);
  parameters.set(name, value);
  return joined(address, parameters);
}

export function namedSchema(url: string): string | undefined {
  return split(url)[1].get('schema') || undefined;
}

/** Beside `public` the queue has a schema to itself. A role that was given a schema may have no right to make another. */
export function schemasOf(url: string): { tables: string; queue: string } {
  const tables = namedSchema(url) ?? 'public';
  return { tables, queue: tables === 'public' ? 'graphile_worker' : tables };
}

function tlsSetting(url: string, name: (typeof TLS_PARAMETERS)[number]): string | undefined {
  return split(url)[1].get(name) || process.env[`PG${name.toUpperCase()}`] || undefined;
}

function tlsModeOf(url: string): string {
  const parameters = split(url)[1];
  const driversFlag = parameters.get('ssl');
  if (driversFlag && !parameters.has('sslmode')) {
    return driversFlag === 'no-verify' ? driversFlag : /^(0|false)$/.test(driversFlag) ? 'disable' : 'verify-full';
  }
  const asksForTls = TLS_PARAMETERS.some((name) => parameters.get(name));
  const mode = tlsSetting(url, 'sslmode') ?? (asksForTls ? 'verify-full' : 'prefer');
  if (TLS_MODES.includes(mode)) return mode;
  throw userError('INVALID_INPUT', `DATABASE_URL: sslmode must be one of ${TLS_MODES.slice(0, -1).join(', ')}.`);
}

/** The driver cannot fall back, so `prefer` and `allow` become two addresses, to be tried in order. */
export function tlsAlternatives(url: string): string[] {
  const mode = tlsModeOf(url);
  const modes = mode === 'prefer' ? ['require', 'disable'] : mode === 'allow' ? ['disable', 'require'] : [mode];
  return modes.map((each) => withParameter(url, 'sslmode', each));
}

function readTlsFile(url: string, name: (typeof TLS_PARAMETERS)[number], usualName: string): string | undefined {
  const usualPath = join(homedir(), '.postgresql', usualName);
  const path = tlsSetting(url, name) ?? (existsSync(usualPath) ? usualPath : undefined);
  try {
    return path === undefined || path === 'system' ? undefined : readFileSync(path, 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw userError('INVALID_INPUT', `DATABASE_URL: cannot read ${path}, the file of ${name}: ${code}.`);
  }
}

function tlsOptions(url: string): pg.ClientConfig['ssl'] {
  const mode = tlsModeOf(url);
  if (['disable', 'allow', 'prefer'].includes(mode)) return false;
  const ca = readTlsFile(url, 'sslrootcert', 'root.crt');
  const files = {
    ca,
    cert: readTlsFile(url, 'sslcert', 'postgresql.crt'),
    key: readTlsFile(url, 'sslkey', 'postgresql.key'),
  };
  const trustsNobody = !ca && tlsSetting(url, 'sslrootcert') !== 'system';
  if (mode === 'no-verify' || (mode === 'require' && trustsNobody)) return { ...files, rejectUnauthorized: false };
  // Anybody can get a certificate from a public authority, so without one of the user's own the name must match too.
  return mode === 'verify-full' || !ca ? files : { ...files, checkServerIdentity: () => undefined };
}

export function driverOptions(url: string): pg.ClientConfig {
  const [address, parameters] = split(url);
  for (const name of [...TLS_PARAMETERS, 'ssl']) parameters.delete(name);
  const negotiation = { sslnegotiation: tlsSetting(url, 'sslnegotiation') } as pg.ClientConfig;
  return { connectionString: joined(address, parameters), ssl: tlsOptions(url), ...negotiation };
}
