import type { Prisma } from './generated/client.js';

export type * from './generated/client.js';

/** The client, or a transaction on it. */
export type Database = Prisma.TransactionClient;

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** PostgreSQL rejects a malformed uuid, so ids from outside are checked first and simply match nothing. */
export function isId(text: string): boolean {
  return UUID.test(text);
}
