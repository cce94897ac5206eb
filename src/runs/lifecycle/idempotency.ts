import { userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';

export interface Idempotency {
  idempotencyKey: string;
  inputHash: string;
}

export function idempotencyOf(idempotencyKey: string | undefined, input: unknown): Idempotency | undefined {
  return idempotencyKey === undefined ? undefined : { idempotencyKey, inputHash: contentHash(input) };
}

/** A key that comes again with other input is the caller's mistake: the first answer would be to another question. */
export function checkSameInput(first: { id: string; inputHash: string | null }, again: Idempotency, noun: string) {
  if (first.inputHash === again.inputHash) return;
  throw userError(
    'ALREADY_EXISTS',
    `idempotencyKey: "${again.idempotencyKey}" already started ${noun} ${first.id} with different input. ` +
      'Repeat that input, or use a new key.',
    'idempotencyKey',
  );
}
