import { userError } from '../core/errors.js';

const MIB = 1024 * 1024;

/** The limits of the service. docs/operating.md lists them for users. */
export const LIMITS = {
  /** Holds the largest file that can be imported, in base64. */
  bodyBytes: 175 * MIB,
  /** For callers who may change nothing. */
  readerBodyBytes: MIB,
  socketMessageBytes: MIB,
  queryTokens: 500_000,
  queryFields: 2_000,
  queryDepth: 20,
  queryCost: 1_000_000,
  subscriptionsPerKey: 200,
  pointsPerRead: 500_000,
  assets: 5_000,
  periods: 2_100,
  studyRuns: 5_000,
  queuedRuns: 20_000,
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
