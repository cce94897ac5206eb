import { ID_PATTERN } from '../core/ids.js';
import { Prisma } from './generated/client.js';

export type * from './generated/client.js';

/** The client, or a transaction on it. */
export type Database = Prisma.TransactionClient;

/** PostgreSQL rejects a malformed uuid, so ids from outside are checked first and simply match nothing. */
export function isId(text: string): boolean {
  return ID_PATTERN.test(text);
}

/** For statements that share a part. `rawSql` is for names from our own source, never for a user's text. */
export const { sql, raw: rawSql } = Prisma;
