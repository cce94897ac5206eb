import { userError } from '../core/errors.js';

const MIB = 1024 * 1024;

/** The limits of the service. */
export const LIMITS = {
  /** Bytes in the request of a planner or admin. That holds the largest file that can be imported, in base64. */
  bodyBytes: 175 * MIB,
  /** Bytes in the request of a caller who may change nothing. */
  readerBodyBytes: MIB,
  /** Bytes in a WebSocket message. */
  socketMessageBytes: MIB,
  /** Tokens in the text of a query. */
  queryTokens: 500_000,
  /** Fields and fragments in the text of a query. */
  queryFields: 2_000,
  /** Depth of a query. */
  queryDepth: 20,
  /** Cost of a query. */
  queryCost: 1_000_000,
  /** Open subscriptions for one key or person, on each server. */
  subscriptionsPerKey: 200,
  /** Points of a series in one read. */
  pointsPerRead: 500_000,
  /** Assets in a scenario. */
  assets: 5_000,
  /** Periods in a run. */
  periods: 2_100,
  /** Runs in a study. */
  studyRuns: 5_000,
  /** Queued runs for one key or person. */
  queuedRuns: 20_000,
  /** Times that a run may lose its worker before it fails. */
  runAttempts: 4,
  /** Portfolios whose plans one worker trains models for at once. */
  portfoliosTraining: 4,
} as const;

const COUNTED = {
  queryFields: 'fields and fragments in the text of one query',
  queryCost: 'points of cost in one query',
  subscriptionsPerKey: 'open subscriptions for one key or person',
  pointsPerRead: 'points in one read',
  assets: 'assets in one scenario',
  periods: 'periods in one run',
  studyRuns: 'runs in one study',
  queuedRuns: 'queued runs for one key or person',
} as const;

export function enforceLimit(limit: keyof typeof COUNTED, count: number, field?: string): void {
  if (count <= LIMITS[limit]) return;
  throw userError('LIMIT_EXCEEDED', `The limit is ${LIMITS[limit]} ${COUNTED[limit]}; this needs ${count}.`, field);
}
