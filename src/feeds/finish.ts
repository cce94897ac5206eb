import { inWriteTransaction } from '../audit/index.js';
import type { Feed, Prisma } from '../platform/database.js';
import type { Turn } from './outcome.js';

/**
 * Stores what a turn found, with its events, as one transaction. `work` gets the feed as it is now and returns its new
 * state. If the feed was deleted or defined anew meanwhile, all that is dropped, and a new definition stays due.
 */
export function finishTurn(turn: Turn, work: (turn: Turn, current: Feed) => Promise<Prisma.FeedUpdateInput>) {
  return inWriteTransaction(turn.context, async (context) => {
    const where = { id: turn.feed.id };
    const current = await context.db.feed.findFirst({ where: { ...where, definition: turn.feed.definition } });
    if (!current) return;
    const data = await work({ ...turn, context }, current);
    const wasAskedAgain = current.nextFetchAt.getTime() !== turn.feed.nextFetchAt.getTime();
    await context.db.feed.update({ where, data: wasAskedAgain ? { ...data, nextFetchAt: undefined } : data });
  });
}
