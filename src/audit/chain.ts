import { contentHash, sha256 } from '../core/hash.js';
import type { AuditEvent } from '../platform/database.js';

export const GENESIS_HASH = '0'.repeat(64);

/** An event from the database, or from JSON. */
type EventContent = Omit<AuditEvent, 'hash' | 'previousHash' | 'at'> & { at: Date | string };

/** Names its fields, so that a column added later leaves the hashes of older events as they are. */
export function eventDigest(event: EventContent): string {
  const { sequence, at, actorId, actorName, action, portfolioId, subjectType, subjectId, summary, details } = event;
  return contentHash({
    ...{ sequence, at, actorId, actorName, action, portfolioId, subjectType, subjectId, summary, details },
    contentHash: event.contentHash,
  });
}

/** Links digests, not events, so that a path to the head can be proven without showing the events on it. */
export function chainHash(previousHash: string, digest: string): string {
  return sha256(previousHash + digest);
}

export function eventHash(event: EventContent & { previousHash: string }): string {
  return chainHash(event.previousHash, eventDigest(event));
}
