/** SQLSTATE classes 08 and 57P, too many connections, the socket's own codes, and Prisma's names for all these. */
const UNAVAILABLE_CODE =
  /^(08...|57P0[123]|53300|ECONN(REFUSED|RESET)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|P100[128]|P1017|P2037|DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)$/;

/** The driver gives these no code. */
const UNAVAILABLE_MESSAGE =
  /^(Connection terminated|Client has encountered a connection error|Client was closed|timeout expired|timeout exceeded when trying to connect)/m;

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

/** Whether the database was out of reach, so that the same work may succeed later. */
export function isDatabaseUnavailable(error: unknown): boolean {
  return (
    hasCode(error, UNAVAILABLE_CODE) ||
    layersOf(error).some(({ message }) => typeof message === 'string' && UNAVAILABLE_MESSAGE.test(message))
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
