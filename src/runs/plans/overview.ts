// What a desk looks at first, for many portfolios in one statement each. Runs of studies and replays are left out.
import { DAY_MS } from '../../core/time.js';
import { byPosition } from '../../platform/batch-reads.js';
import type { Database } from '../../platform/database.js';

/** Long enough to outlast a weekend. */
export const FAILURE_DAYS = 3;
export const FAILURES_LISTED = 10;

export interface PortfolioDay {
  portfolioId: string;
  day: string;
}

/** The id of each day's newest plan, or newest bid, that was not cancelled. */
export async function readLatestRunIds(
  db: Database,
  keys: (PortfolioDay & { isBid: boolean })[],
): Promise<(string | null)[]> {
  const rows = await db.$queryRaw<{ id: string | null }[]>`
    SELECT (
      SELECT "id" FROM "Run"
      WHERE "portfolioId" = asked."portfolioId" AND "day" = asked."day" AND "kind" = 'DISPATCH'
        AND "status" <> 'CANCELLED' AND "studyId" IS NULL AND "replayOfId" IS NULL AND "isBid" = asked."isBid"
      ORDER BY "startSequence" DESC LIMIT 1
    ) AS "id"
    FROM unnest(${keys.map((key) => key.portfolioId)}::uuid[], ${keys.map((key) => key.day)}::text[],
      ${keys.map((key) => key.isBid)}::boolean[]) WITH ORDINALITY AS asked("portfolioId", "day", "isBid", "position")
    ORDER BY "position"`;
  return rows.map(({ id }) => id);
}

/**
 * Runs that failed lately, or for the given day or a later one, and were not tried again: a dispatch by one of its
 * scenario and day, any other run by one with the same request.
 */
export async function readOpenFailures(db: Database, keys: PortfolioDay[], now: Date) {
  const rows = await db.$queryRaw<{ position: number; ids: string[] }[]>`
    SELECT ("position" - 1)::int AS "position", array_agg(failed."id"::text ORDER BY "startSequence" DESC) AS "ids"
    FROM unnest(${keys.map((key) => key.portfolioId)}::uuid[], ${keys.map((key) => key.day)}::text[])
      WITH ORDINALITY AS asked("portfolioId", "day", "position")
    JOIN "Run" failed USING ("portfolioId")
    WHERE "status" = 'FAILED' AND "studyId" IS NULL AND "replayOfId" IS NULL
      AND ("finishedAt" >= ${new Date(now.getTime() - FAILURE_DAYS * DAY_MS)} OR failed."day" >= asked."day")
      AND NOT EXISTS (
        SELECT FROM "Run" later
        WHERE later."portfolioId" = failed."portfolioId" AND later."startSequence" > failed."startSequence"
          AND later."kind" = failed."kind" AND later."status" <> 'CANCELLED'
          AND later."studyId" IS NULL AND later."replayOfId" IS NULL
          AND CASE WHEN failed."kind" = 'DISPATCH'
            THEN later."scenarioId" = failed."scenarioId" AND later."day" = failed."day" AND later."isBid" = failed."isBid"
            ELSE later."request" = failed."request" END)
    GROUP BY 1`;
  return byPosition(keys, rows).map(([row]) => row?.ids ?? []);
}
