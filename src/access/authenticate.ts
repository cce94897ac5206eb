import { setImmediate as nextTurn } from 'node:timers/promises';
import { userError } from '../core/errors.js';
import { sha256 } from '../core/hash.js';
import type { Config } from '../platform/config.js';
import type { ApiKey, Database } from '../platform/database.js';
import { trustedActor, type Actor, type Context } from './context.js';
import type { Person } from './oidc.js';

export interface Identity {
  actor: Actor;
  expiresAt: Date | null;
}

/** Takes the value of an Authorization header. Nothing is cached, so a revocation holds at once on every server. */
export type Authenticate = (authorization: string | undefined) => Promise<Identity>;

function refusal(message: string) {
  return userError('UNAUTHENTICATED', message);
}

async function identifyKey(db: Database, secretHash: string): Promise<Identity> {
  // Raw, to make it one statement: it runs for every request.
  const [key] = await db.$queryRaw<(ApiKey & Pick<Actor, 'grants'>)[]>`
    SELECT id, name, "expiresAt", "revokedAt",
      (SELECT coalesce(json_agg(json_build_object('portfolioId', "portfolioId", 'role', role) ORDER BY id), '[]')
       FROM "Grant" WHERE "apiKeyId" = "ApiKey".id) AS grants
    FROM "ApiKey" WHERE "secretHash" = ${secretHash}`;
  if (!key) throw refusal('The key is not known.');
  if (key.revokedAt) throw refusal('The key has been revoked.');
  return { actor: { id: `key:${key.id}`, name: key.name, grants: key.grants }, expiresAt: key.expiresAt };
}

async function identifyPerson(db: Database, { subject, name, groups, expiresAt }: Person): Promise<Identity> {
  const grants = await db.grant.findMany({
    where: { OR: [{ subject }, { group: { in: groups } }] },
    select: { portfolioId: true, role: true },
    orderBy: { id: 'asc' },
  });
  return { actor: { id: `oidc:${subject}`, name, grants }, expiresAt };
}

export function createAuthenticator(
  { db, now }: Pick<Context, 'db' | 'now'>,
  { adminKey, oidc }: Pick<Config, 'adminKey' | 'oidc'>,
): Authenticate {
  const adminKeyHash = adminKey && sha256(adminKey);
  const verifier = oidc && import('./oidc.js').then(({ createTokenVerifier }) => createTokenVerifier(oidc));
  const unsentLookups = new Map<string, Promise<Identity>>();

  /** Requests that arrive together share a lookup. None joins one that has been sent, and so may be out of date. */
  function lookUpKey(secretHash: string): Promise<Identity> {
    const lookup =
      unsentLookups.get(secretHash) ??
      nextTurn().then(() => {
        unsentLookups.delete(secretHash);
        return identifyKey(db, secretHash);
      });
    unsentLookups.set(secretHash, lookup);
    return lookup;
  }

  async function identify(secret: string): Promise<Identity> {
    // Hashes are compared, so the time that takes says nothing about the secret.
    const secretHash = sha256(secret);
    if (secretHash === adminKeyHash) {
      return { actor: trustedActor('key:environment', 'WINDLASS_ADMIN_KEY'), expiresAt: null };
    }
    if (!verifier || !secret.includes('.')) return lookUpKey(secretHash);
    const verifyToken = await verifier;
    return identifyPerson(db, await verifyToken(secret, now()));
  }

  return async (authorization) => {
    const secret = /^Bearer +(\S+) *$/i.exec(authorization ?? '')?.[1];
    if (!secret) throw refusal('Send a key or token in the header "Authorization: Bearer KEY".');
    const identity = await identify(secret);
    if (identity.expiresAt && identity.expiresAt <= now()) throw refusal('The key or token has expired.');
    return identity;
  };
}
