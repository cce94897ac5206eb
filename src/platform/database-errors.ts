import { userError, type Problem } from '../core/errors.js';

/** SQLSTATE classes 08 and 57P, too many connections, the socket's own codes, and Prisma's names for all these. */
const UNAVAILABLE_CODE =
  /^(08...|57P0[123]|53300|ECONN(REFUSED|RESET)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|P100[128]|P1017|P2037|DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)$/;

/** The driver gives these no code. */
const UNAVAILABLE_MESSAGE =
  /^(Connection terminated|Client has encountered a connection error|Client was closed|timeout expired|timeout exceeded when trying to connect)/m;

/** A cancelled statement, a lock or a transaction that timed out, a deadlock, and a session that sat idle too long. */
const INTERRUPTED_CODE = /^(57014|55P03|25P0[34]|40P01|57P05)$/;

interface DriverError {
  code?: unknown;
  originalCode?: unknown;
  kind?: unknown;
  message?: unknown;
  cause?: unknown;
  meta?: { driverAdapterError?: unknown };
}

/** Prisma wraps the driver's error in several layers. */
function layersOf(error: unknown): DriverError[] {
  if (typeof error !== 'object' || error === null) return [];
  const layer: DriverError = error;
  return [layer, ...layersOf(layer.cause), ...layersOf(layer.meta?.driverAdapterError)];
}

function hasCode(error: unknown, pattern: RegExp): boolean {
  return layersOf(error)
    .flatMap(({ code, originalCode, kind }) => [code, originalCode, kind])
    .some((code) => typeof code === 'string' && pattern.test(code));
}

export function isDiskFull(error: unknown): boolean {
  return hasCode(error, /^53100$/);
}

/** What to tell the user of a failure that is the database's and will pass or can be cured there; else undefined. */
export function outageOf(error: unknown): Problem | undefined {
  if (isDiskFull(error)) {
    return { code: 'DISK_FULL', message: "The database's disk is full. Give it more space, then try again." };
  }
  if (hasCode(error, /^25006$/)) {
    const message =
      'The database is read-only: it is a replica, or its provider has locked it because its disk is full.';
    return { code: 'UNAVAILABLE', message };
  }
  if (hasCode(error, INTERRUPTED_CODE)) {
    return { code: 'UNAVAILABLE', message: 'The database cancelled the work; try again.' };
  }
  const isOutOfReach =
    hasCode(error, UNAVAILABLE_CODE) ||
    layersOf(error).some(({ message }) => typeof message === 'string' && UNAVAILABLE_MESSAGE.test(message));
  return isOutOfReach
    ? { code: 'UNAVAILABLE', message: 'The database cannot be reached; try again later.' }
    : undefined;
}

/** Whether the database could not do the work for now, so that the same work may succeed later. */
export function isDatabaseUnavailable(error: unknown): boolean {
  return outageOf(error) !== undefined;
}

export function explainOutage(error: unknown): never {
  const outage = outageOf(error);
  throw outage ? userError(outage.code, outage.message) : error;
}

export function isDenied(error: unknown): boolean {
  return hasCode(error, /^42501$/);
}

export function explainMigrationError(error: unknown, { tables, queue }: { tables: string; queue: string }): never {
  const { message } = error as Error;
  if (isDenied(error)) {
    const schemas = tables === queue ? `the schema "${tables}"` : `the schemas "${tables}" and "${queue}"`;
    throw userError(
      'FORBIDDEN',
      `The role of DATABASE_URL may not create or change Windlass's tables: ${message}. It must own them, and needs USAGE and CREATE on ${schemas}. Make it the database's owner, or run CREATE SCHEMA name AUTHORIZATION role and add ?schema=name to the URL.`,
    );
  }
  // A table, type or function of that name exists.
  if (!hasCode(error, /^42(P07|710|723)$/)) return explainOutage(error);
  throw userError(
    'ALREADY_EXISTS',
    `Something else has a name that Windlass needs: ${message}. Give Windlass a schema of its own: add ?schema=NAME to DATABASE_URL.`,
  );
}

/** Whether PostgreSQL met a NUL character, which its text cannot hold. */
export function isUnstorableText(error: unknown): boolean {
  return hasCode(error, /^(22021|22P05)$/);
}

/** Whether PostgreSQL met a time outside its calendar, such as one in the year 0. */
export function isUnstorableTime(error: unknown): boolean {
  return hasCode(error, /^2200[789]$/);
}
