import { userError } from '../core/errors.js';
import { sha256 } from '../core/hash.js';
import type { Config } from '../platform/config.js';
import type { Database } from '../platform/database.js';
import {
  trustedActor,
  type Actor,
  type AuditHead,
  type Context,
  type LookUpKey,
  type StoredKey,
} from '../access/index.js';
import { grantableNames, type Person } from './claims.js';

interface Identity {
  actor: Actor;
  expiresAt: Date | null;
}

export interface Caller extends Identity {
  /** As it was when the caller was checked. */
  auditHead: AuditHead;
}

/** Takes the value of an Authorization header. Nothing is cached, so a revocation holds at once on every server. */
export type Authenticate = (authorization: string | undefined) => Promise<Caller>;

function refusal(message: string) {
  return userError('UNAUTHENTICATED', message);
}

function identifyKey(key: StoredKey | undefined, now: Date): Identity {
  if (!key) throw refusal('The key is not known.');
  if (key.revokedAt) throw refusal('The key has been revoked.');
  if (key.expiresAt && key.expiresAt <= now) throw refusal('The key has expired.');
  return { actor: { id: `key:${key.id}`, name: key.name, grants: key.grants }, expiresAt: key.expiresAt };
}

async function identifyPerson(db: Database, { name, expiresAt, ...token }: Person): Promise<Identity> {
  const grants = await db.grant.findMany({
    where: { OR: [{ subject: { in: token.subjects } }, { group: { in: grantableNames(token.groups) } }] },
    select: { portfolioId: true, role: true },
    orderBy: { id: 'asc' },
  });
  return { actor: { id: `oidc:${token.subjects[0]}`, name, grants, token }, expiresAt };
}

export function createAuthenticator(
  { db, now }: Pick<Context, 'db' | 'now'>,
  { adminKey, oidc }: Pick<Config, 'adminKey' | 'oidc'>,
  lookUpKey: LookUpKey,
): Authenticate {
  const adminKeyHash = adminKey && sha256(adminKey);
  const verifier = oidc && import('./oidc.js').then(({ createTokenVerifier }) => createTokenVerifier(oidc));

  async function identify(secret: string): Promise<Caller> {
    // Hashes are compared, so the time that takes says nothing about the secret.
    const secretHash = sha256(secret);
    const { key, auditHead } = await lookUpKey(secretHash);
    if (secretHash === adminKeyHash) {
      return { actor: trustedActor('key:environment', 'WINDLASS_ADMIN_KEY'), expiresAt: null, auditHead };
    }
    if (!verifier || !secret.includes('.')) return { ...identifyKey(key, now()), auditHead };
    const verifyToken = await verifier;
    return { ...(await identifyPerson(db, await verifyToken(secret, now()))), auditHead };
  }

  return async (authorization) => {
    const secret = /^Bearer +(\S+) *$/i.exec(authorization ?? '')?.[1];
    if (!secret) throw refusal('Send a key or token in the header "Authorization: Bearer KEY".');
    return identify(secret);
  };
}
