import type { ErrorRequestHandler } from 'express';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { UserError, type ErrorCode, type Problem } from '../../core/errors.js';
import { isUnstorableText, isUnstorableTime, outageOf } from '../../platform/database-errors.js';
import { logger } from '../../platform/logger.js';
import { apiErrors } from '../../platform/metrics.js';

const LONGEST_MESSAGE = 4_000;

const HTTP_STATUS: Partial<Record<ErrorCode, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  INVALID_STATE: 409,
  RATE_LIMITED: 429,
  INTERNAL: 500,
  UNAVAILABLE: 503,
  DISK_FULL: 507,
};

/** What Express and its body parser throw at a bad request. */
interface RequestError {
  status?: number;
  type?: string;
  limit?: number;
}

function rootCause(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}

/** GraphQL quotes a bad variable in full, before it says what is wrong with it. */
function shortened(message: string): string {
  if (message.length <= LONGEST_MESSAGE) return message;
  return `${message.slice(0, LONGEST_MESSAGE / 2)} … ${message.slice(-LONGEST_MESSAGE / 2)}`;
}

/** The one place that decides what a client learns of an error. Faults of ours go to the log only. */
export function problemOf(error: unknown): Problem {
  const err = rootCause(error);
  if (err instanceof UserError) return { code: err.code, message: err.message, field: err.problems[0]?.field };
  // Only an error that arose while a field was resolved has a path.
  if (error instanceof GraphQLError && !error.path && error.extensions.code !== 'INTERNAL_SERVER_ERROR') {
    return { code: 'INVALID_INPUT', message: error.message };
  }
  if (isUnstorableText(err)) return { code: 'INVALID_INPUT', message: 'Text must not hold a NUL character.' };
  if (isUnstorableTime(err)) return { code: 'INVALID_INPUT', message: 'A time must lie in the years 1 to 9999.' };
  const outage = outageOf(err);
  if (outage) return outage;
  logger.error({ err, path: error instanceof GraphQLError ? error.path : undefined }, 'A request failed');
  return { code: 'INTERNAL', message: 'Windlass failed; the server log has the details.' };
}

function formatProblem({ code, message, field }: Problem): GraphQLFormattedError {
  apiErrors.inc({ code });
  return { message: shortened(message), extensions: { code, field } };
}

export function formatError(error: unknown): GraphQLFormattedError {
  return { ...(error instanceof GraphQLError ? error.toJSON() : {}), ...formatProblem(problemOf(error)) };
}

function problemOfRequest({ type, limit }: RequestError): Problem {
  if (type === 'entity.too.large') {
    return { code: 'LIMIT_EXCEEDED', message: `The limit is ${limit} bytes in one request with your roles.` };
  }
  const message = type === 'entity.parse.failed' ? 'The body is not valid JSON.' : 'The request is malformed.';
  return { code: 'INVALID_INPUT', message };
}

/** Errors outside GraphQL's execution get the same shape as those inside. */
export const answerWithError: ErrorRequestHandler = (error: RequestError, _request, response, _next) => {
  const requestStatus = error.status && error.status < 500 ? error.status : undefined;
  const problem = requestStatus ? problemOfRequest(error) : problemOf(error);
  // A download that has begun must break, or it would pass for a whole file.
  if (response.headersSent) return void response.destroy();
  response.removeHeader('Content-Disposition');
  if (problem.code === 'UNAUTHENTICATED') response.set('WWW-Authenticate', 'Bearer');
  if (problem.code === 'RATE_LIMITED') response.set('Retry-After', '60');
  response.status(requestStatus ?? HTTP_STATUS[problem.code] ?? 400).type('json');
  response.json({ errors: [formatProblem(problem)] });
};
