import { isIPv6 } from 'node:net';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { parseInput } from '../core/validation.js';

function wholeNumber(min: number, max: number) {
  const message = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, message).transform(Number).pipe(z.number().min(min, message).max(max, message));
}

export const databaseUrlSchema = z
  .string()
  .regex(/^postgres(ql)?:\/\//, 'must look like postgresql://USER:PASSWORD@HOST:PORT/DATABASE');

const providerUrl = z
  .string()
  .refine(
    (url) => URL.canParse(url) && /^(https:\/\/|http:\/\/(localhost|127\.0\.0\.1|\[::1\])([:/]|$))/.test(url),
    'must be an https URL (or http on loopback)',
  );

const origins = z
  .string()
  .transform((list) => list.split(',').map((origin) => origin.trim()))
  .refine(
    (list) => list.every((origin) => URL.canParse(origin) && new URL(origin).origin === origin),
    'must be origins with commas between, such as https://portal.example.com (no path, no *)',
  );

const SERVICE_HOSTS = ['web-api.tp.entsoe.eu', 'api.open-meteo.com', 'previous-runs-api.open-meteo.com'];

/** Spelt as an address spells them: in lower case, and IPv6 in brackets. */
const hosts = z
  .string()
  .transform((list) => (list === 'none' ? [] : list.split(',').map((host) => host.trim())))
  .transform((list) => list.filter(Boolean).map((host) => (isIPv6(host) ? `[${host}]` : host)))
  .refine(
    (list) => list.every((host) => /^([^\s/\\:@?#*]+|\[.+\])$/.test(host) && URL.canParse(`http://${host}`)),
    'must be hosts with commas between, such as portal.example.com (no scheme, port, path or *), or "none"',
  )
  .transform((list) => list.map((host) => new URL(`http://${host}`).hostname));

/** Variables whose names begin so are set aside for the tokens of feeds. */
export const TOKEN_PREFIX = 'WINDLASS_TOKEN_';

const settingsSchema = z.object({
  /** Default: 4000. 0 picks a free port. */
  PORT: wholeNumber(0, 65_535).default(4000),
  /** Default: 127.0.0.1. `0.0.0.0` listens on every interface. */
  HOST: z.string().default('127.0.0.1'),
  /** PostgreSQL 15 or later, in UTF8. The password may be in `PGPASSWORD`. Default: the embedded database. */
  DATABASE_URL: databaseUrlSchema.optional(),
  /** The embedded database's folder. Default: `~/.local/share/windlass`, or `/var/lib/windlass` for root. */
  WINDLASS_DATA_DIR: z.string().optional(),
  /** A key with ADMIN on all portfolios. It is not stored, and works while it is set. */
  WINDLASS_ADMIN_KEY: z
    .string()
    .regex(/^[!-~]+$/, 'must be ASCII without spaces, to fit in a header')
    .optional(),
  /** Origins whose pages may call the API, with commas between. */
  WINDLASS_CORS_ORIGINS: origins.default([]),
  /** The only hosts that feeds and webhooks may call, with commas between, or `none`. Default: the services' own. */
  WINDLASS_OUTBOUND_HOSTS: hosts.default(SERVICE_HOSTS),
  /** The folder below which feeds may watch folders. */
  WINDLASS_FEED_DIR: z.string().optional(),
  /** `debug` (a line for each request), `info` (the default), `warn`, `error` or `silent`. */
  WINDLASS_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  /** About how much memory a server's read cache may take. Default: 64. 0 turns it off. */
  WINDLASS_READ_CACHE_MIB: wholeNumber(0, 1024).default(64),
  /** For one key or person, on each server. Default: 60,000. */
  WINDLASS_REQUESTS_PER_MINUTE: wholeNumber(1, 1e9).default(60_000),
  /** Jobs that one worker has in hand at once, in each lane. Default: 1. */
  WINDLASS_WORKER_CONCURRENCY: wholeNumber(1, 64).default(1),
  // The forecast engine reads this itself; it is here to be checked at the start.
  /** `wasm`, `native`, or by default `auto`: the native one if it loads, agrees and is 1.5 times as fast. */
  WINDLASS_TENSORFLOW_BACKEND: z.enum(['auto', 'wasm', 'native']).optional(),
  /** The `iss` of the identity provider's tokens. */
  WINDLASS_OIDC_ISSUER: providerUrl.optional(),
  /** The `aud` that tokens must have; required with an issuer. */
  WINDLASS_OIDC_AUDIENCE: z.string().optional(),
  /** Where the provider's keys are. Default: found by discovery. */
  WINDLASS_OIDC_JWKS_URL: providerUrl.optional(),
  /** The claims that list a person's groups, such as `groups,realm_access.roles`. Default: `groups`. */
  WINDLASS_OIDC_GROUPS_CLAIM: z.string().default('groups'),
  /** The console's client at the provider. It turns on signing in. */
  WINDLASS_OIDC_CLIENT_ID: z.string().optional(),
  /** That client's secret, unless it is a public client. */
  WINDLASS_OIDC_CLIENT_SECRET: z.string().optional(),
  /** The scopes that the console asks for. Default: `openid profile`. */
  WINDLASS_OIDC_SCOPE: z
    .string()
    .regex(/(^| )openid( |$)/, 'must be scopes with spaces between, and openid among them')
    .default('openid profile'),
  /** More parameters of the sign-in, such as `audience=…` or `resource=…`. */
  WINDLASS_OIDC_SIGN_IN_PARAMETERS: z
    .string()
    .regex(/^\w+=[^&]*(&\w+=[^&]*)*$/, 'must look like NAME=VALUE&NAME=VALUE')
    .optional(),
});

export const SETTING_NAMES = Object.keys(settingsSchema.shape);

const checkedSettings = settingsSchema.superRefine((settings, check) => {
  if (!(
    settings.WINDLASS_OIDC_ISSUER ??
    settings.WINDLASS_OIDC_AUDIENCE ??
    settings.WINDLASS_OIDC_JWKS_URL ??
    settings.WINDLASS_OIDC_CLIENT_ID
  ))
    return;
  for (const name of ['WINDLASS_OIDC_ISSUER', 'WINDLASS_OIDC_AUDIENCE'] as const) {
    if (!settings[name]) check.addIssue({ code: 'custom', path: [name], message: 'is required to use OIDC' });
  }
});

/** The console as a client of the provider. */
export interface SignInConfig {
  clientId: string;
  clientSecret?: string;
  scope: string;
  /** A query string for the provider's sign-in page. */
  parameters?: string;
}

export interface OidcConfig {
  issuer: string;
  audience: string;
  /** Found by discovery if left out. */
  jwksUrl?: string;
  groupsClaims: string[];
  signIn?: SignInConfig;
}

function oidcOf(settings: z.output<typeof settingsSchema>): OidcConfig | undefined {
  const {
    WINDLASS_OIDC_ISSUER: issuer,
    WINDLASS_OIDC_AUDIENCE: audience,
    WINDLASS_OIDC_CLIENT_ID: clientId,
  } = settings;
  if (!issuer || !audience) return undefined;
  const client = {
    clientSecret: settings.WINDLASS_OIDC_CLIENT_SECRET,
    scope: settings.WINDLASS_OIDC_SCOPE,
    parameters: settings.WINDLASS_OIDC_SIGN_IN_PARAMETERS,
  };
  return {
    issuer,
    audience,
    jwksUrl: settings.WINDLASS_OIDC_JWKS_URL,
    groupsClaims: settings.WINDLASS_OIDC_GROUPS_CLAIM.split(',').map((name) => name.trim()),
    signIn: clientId ? { clientId, ...client } : undefined,
  };
}

export type Config = ReturnType<typeof readConfig>;

function defaultDataFolder(env: NodeJS.ProcessEnv): string {
  if (process.getuid?.() === 0) return '/var/lib/windlass';
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'windlass');
}

/** Reads the settings, or throws a UserError that names each bad one. An empty variable counts as unset. */
export function readConfig(env: NodeJS.ProcessEnv = process.env) {
  const settings = parseInput(checkedSettings, Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  return {
    port: settings.PORT,
    host: settings.HOST,
    databaseUrl: settings.DATABASE_URL,
    dataFolder: resolve(settings.WINDLASS_DATA_DIR ?? defaultDataFolder(env)),
    adminKey: settings.WINDLASS_ADMIN_KEY,
    corsOrigins: settings.WINDLASS_CORS_ORIGINS,
    outboundHosts: settings.WINDLASS_OUTBOUND_HOSTS,
    feedFolder: settings.WINDLASS_FEED_DIR && resolve(settings.WINDLASS_FEED_DIR),
    logLevel: settings.WINDLASS_LOG_LEVEL,
    readCacheBytes: settings.WINDLASS_READ_CACHE_MIB * 2 ** 20,
    requestsPerMinute: settings.WINDLASS_REQUESTS_PER_MINUTE,
    workerConcurrency: settings.WINDLASS_WORKER_CONCURRENCY,
    oidc: oidcOf(settings),
  };
}
