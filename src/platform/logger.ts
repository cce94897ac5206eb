import { destination, pino, stdTimeFunctions } from 'pino';

/** Drivers hang their client, and with it the password, on their errors; so only named fields are logged. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack, code } = error as NodeJS.ErrnoException;
  return { name, message, code, stack, cause: error.cause instanceof Error ? describeError(error.cause) : undefined };
}

/** JSON lines on standard error. Pass an error as `{ err }`. */
export const logger = pino(
  {
    level: 'warn',
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    serializers: { err: describeError },
  },
  destination({ fd: 2, sync: true }),
);
