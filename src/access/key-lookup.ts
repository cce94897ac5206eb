import DataLoader from 'dataloader';
import type { ApiKey, Database } from '../platform/database.js';
import type { Actor } from './context.js';

const KEYS_PER_STATEMENT = 100;

export type StoredKey = ApiKey & Pick<Actor, 'grants'>;

/** The hash of the newest audit event, and the `performance.now()` just before it was asked for. */
export interface AuditHead {
  hash: string;
  askedAtMs: number;
}

/** Without a hash it reads the head alone. */
export type LookUpKey = (secretHash?: string) => Promise<{ key: StoredKey | undefined; auditHead: AuditHead }>;

/** Raw, to make it one statement: it runs for every request. */
async function lookUpKeys(db: Database, secretHashes: readonly string[]) {
  const askedAtMs = performance.now();
  const rows = await db.$queryRaw<(StoredKey & { headHash: string })[]>`
    SELECT "secretHash", id, name, "expiresAt", "revokedAt", head.hash AS "headHash",
      (SELECT coalesce(json_agg(json_build_object('portfolioId', "portfolioId", 'role', role) ORDER BY id), '[]')
       FROM "Grant" WHERE "apiKeyId" = "ApiKey".id) AS grants
    FROM (SELECT coalesce((SELECT hash FROM "AuditEvent" ORDER BY sequence DESC LIMIT 1), '') AS hash) AS head
    LEFT JOIN "ApiKey" ON "secretHash" = ANY(${secretHashes}::text[])`;
  const auditHead = { hash: rows[0]!.headHash, askedAtMs };
  return secretHashes.map((hash) => ({ key: rows.find((row) => row.secretHash === hash), auditHead }));
}

/** Requests that arrive together share a statement. None joins one that has been sent, and so may be out of date. */
export function createKeyLookup(db: Database): LookUpKey {
  const lookups = new DataLoader((secretHashes: readonly string[]) => lookUpKeys(db, secretHashes), {
    cache: false,
    maxBatchSize: KEYS_PER_STATEMENT,
    batchScheduleFn: (send) => setImmediate(send),
  });
  return (secretHash = '') => lookups.load(secretHash);
}
