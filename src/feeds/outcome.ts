import { Counter } from 'prom-client';
import type { Context } from '../access/index.js';
import { UserError } from '../core/errors.js';
import { MINUTE_MS } from '../core/time.js';
import { emitEvent } from '../events/index.js';
import { isDatabaseUnavailable } from '../platform/database-errors.js';
import type { Feed, FetchOutcome, Portfolio } from '../platform/database.js';
import { logger } from '../platform/logger.js';
import { importSeries, type ImportInput } from '../series/index.js';
import type { FeedDefinition } from './definition.js';
import { RefusedError } from './sources/download.js';

const FETCHES_KEPT = 500;
/** A larger file would hold up the event loop while it is read. */
const READ_IN_PLACE_BYTES = 256 * 1024;

const fetches = new Counter({
  name: 'windlass_feed_fetches_total',
  help: 'Replies and files that feeds tried to import.',
  labelNames: ['outcome'],
});

/** A feed in a worker's hands. The context's actor is the feed. */
export interface Turn {
  context: Context;
  feed: Feed & { portfolio: Portfolio };
  definition: FeedDefinition;
  signal: AbortSignal;
}

export interface Fetched {
  outcome: FetchOutcome;
  added: number;
  revised: number;
  warnings: string[];
  errorMessage?: string;
  waitMs?: number;
  /** Where the last period that was read ends. */
  endMs?: number;
}

export const UNCHANGED: Fetched = { outcome: 'UNCHANGED', added: 0, revised: 0, warnings: [] };

/** Messages quote files, which may hold what PostgreSQL cannot. */
const storable = (text: string) => text.replaceAll('\0', '\uFFFD').toWellFormed();

export async function importContent(turn: Turn, file: Omit<ImportInput, 'portfolio'>): Promise<Fetched> {
  const { options, columns, dropAboveCapacity } = turn.definition;
  const report = await importSeries(
    turn.context,
    { portfolio: turn.feed.portfolio.key, options, columns, dropAboveCapacity, ...file },
    { inEngineProcess: file.content.length > READ_IN_PLACE_BYTES },
  );
  const total = (field: 'added' | 'revised' | 'superseded') =>
    report.columns.reduce((sum, column) => sum + column[field], 0);
  const warnings = report.warnings.map(storable);
  if (file.known && total('superseded') > 0) {
    warnings.push(`${total('superseded')} of these values differ from ones that are known later, which stay in force.`);
  }
  return {
    outcome: report.changed ? 'STORED' : 'UNCHANGED',
    added: total('added'),
    revised: total('revised'),
    warnings,
    endMs: report.last.getTime() + report.stepMinutes * MINUTE_MS,
  };
}

/** Makes an outcome of any failure, unless the worker is stopping or has no database: then the feed stays due. */
export async function outcomeOf({ feed, signal }: Turn, work: () => Promise<Fetched>): Promise<Fetched> {
  try {
    return await work();
  } catch (err) {
    if (signal.aborted || isDatabaseUnavailable(err)) throw err;
    if (!(err instanceof UserError)) {
      logger.error({ err, feed: feed.id }, 'A feed met a fault');
      return {
        ...UNCHANGED,
        outcome: 'FAILED',
        errorMessage: "A fault in Windlass; the worker's log has the details.",
      };
    }
    const message = storable(err.message);
    if (err.code === 'MISSING_DATA') return { ...UNCHANGED, outcome: 'NO_DATA', warnings: [message] };
    return {
      ...UNCHANGED,
      outcome: 'FAILED',
      errorMessage: message,
      waitMs: err instanceof RefusedError ? err.waitMs : 0,
    };
  }
}

/** Shows, counts and logs one fetch. */
export async function recordFetch({ context, feed }: Turn, source: string, fetched: Fetched, isBackfill = false) {
  const { db } = context;
  const { outcome, added, revised, warnings, errorMessage } = fetched;
  const feedId = feed.id;
  await db.feedFetch.create({
    data: { feedId, at: context.now(), isBackfill, source, outcome, added, revised, warnings, errorMessage },
  });
  const newest = { where: { feedId }, orderBy: { number: 'desc' } } as const;
  const old = await db.feedFetch.findFirst({ ...newest, skip: FETCHES_KEPT });
  if (old) await db.feedFetch.deleteMany({ where: { feedId, number: { lte: old.number } } });
  fetches.inc({ outcome: outcome.toLowerCase() });
  if (errorMessage) {
    logger.warn({ portfolio: feed.portfolio.key, feed: feed.key, source, error: errorMessage }, 'A feed failed');
  }
}

export function announceFailure({ context, feed }: Turn, message: string): Promise<void> {
  return emitEvent(context, {
    type: 'feed.failed',
    portfolioId: feed.portfolioId,
    text: `Feed "${feed.key}" failed: ${message}`,
    data: { feedId: feed.id, feed: feed.key },
  });
}
