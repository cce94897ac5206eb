import { createHash } from 'node:crypto';
import canonicalize from 'canonicalize';

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** SHA-256 of a value's canonical JSON (RFC 8785), so that key order and storage do not change it. */
export function contentHash(value: unknown): string {
  return sha256(canonicalize(value) ?? '');
}
