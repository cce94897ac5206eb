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

/** Keeps the log JSON where a library or Node writes to the console. Returns a function that undoes it. */
export function captureConsole(): () => void {
  const { error, warn, trace } = console;
  const log = (...parts: unknown[]) => {
    // Other objects are left out for the reason given above.
    const text = parts.filter((part) => typeof part === 'string').join(' ');
    logger.warn({ err: parts.find((part) => part instanceof Error) }, text || 'A library reported a problem');
  };
  Object.assign(console, { error: log, warn: log, trace: log });
  return () => void Object.assign(console, { error, warn, trace });
}
