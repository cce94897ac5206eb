// Feeds are rows and not jobs: they follow the context's clock, and never wait behind a long run.
import { trustedActor, type Context } from '../access/index.js';
import { workSideBySide } from '../platform/outbound/side-by-side.js';
import type { PeriodicTask } from '../platform/queue/jobs.js';
import { definitionOf } from './definition.js';
import { fetchFolder } from './fetch-folder.js';
import { fetchBackfillPiece, fetchOnSchedule } from './fetch-web.js';
import { TIMEOUT_MS } from './sources/download.js';

/** A turn that has not ended by then lost its worker. Should it still be going, a second one stores nothing twice. */
const CLAIM_MS = 2 * TIMEOUT_MS;

function dueAt(now: Date) {
  const passed = { lte: now };
  return {
    enabled: true,
    AND: [
      { OR: [{ nextFetchAt: passed }, { nextBackfillAt: passed }] },
      { OR: [{ claimedUntil: null }, { claimedUntil: passed }] },
      { OR: [{ retryAfter: null }, { retryAfter: passed }] },
    ],
  };
}

async function takeTurn(context: Context, id: string, signal: AbortSignal): Promise<void> {
  const { db } = context;
  const now = context.now();
  const claim = { claimedUntil: new Date(now.getTime() + CLAIM_MS) };
  const { count } = await db.feed.updateMany({ where: { id, ...dueAt(now) }, data: claim });
  if (count === 0) return;
  try {
    const feed = await db.feed.findUnique({ where: { id }, include: { portfolio: true } });
    if (!feed) return;
    const actor = trustedActor(`feed:${id}`, `Feed ${feed.key}`);
    const turn = { context: { ...context, actor }, feed, definition: definitionOf(feed), signal };
    if (turn.definition.folder) await fetchFolder(turn);
    else if (feed.nextFetchAt <= now) await fetchOnSchedule(turn);
    else if (feed.nextBackfillAt) await fetchBackfillPiece(turn);
  } finally {
    await db.feed.updateMany({ where: { id, ...claim }, data: { claimedUntil: null } });
  }
}

export const fetchFeeds: PeriodicTask<Context> = {
  name: 'fetch-feeds',
  everyMs: 1000,
  run(context, signal) {
    const findDue = async () => {
      const where = dueAt(context.now());
      const due = await context.db.feed.findMany({ where, select: { id: true }, orderBy: { nextFetchAt: 'asc' } });
      return due.map(({ id }) => id);
    };
    return workSideBySide(findDue, (id) => takeTurn(context, id, signal), signal);
  },
};
