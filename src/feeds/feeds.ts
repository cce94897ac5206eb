import { z } from 'zod';
import type { Context, Permission } from '../access/index.js';
import { inWriteTransaction, recordEvent } from '../audit/index.js';
import { addDays, localDay } from '../core/days.js';
import { userError } from '../core/errors.js';
import { contentHash } from '../core/hash.js';
import { readPage, type PageRequest } from '../core/pages.js';
import { keySchema, parseInput } from '../core/validation.js';
import type { Feed, FeedFetch, Portfolio, Prisma } from '../platform/database.js';
import { allowedUrl } from '../platform/outbound/guard.js';
import { findPortfolio } from '../portfolios/index.js';
import { definitionOf, feedSchema, sourceOf, type FeedDefinition } from './definition.js';
import { spanOfDays } from './schedule.js';
import { listFolder } from './sources/folder.js';
import { findPosition, weatherSeriesKey } from './sources/open-meteo.js';
import { takesSpan } from './sources/url.js';

const MAX_FEEDS = 500;
const LONGEST_BACKFILL_DAYS = 3660;
const OLD_SOURCE_FORGOTTEN = { backfillFrom: null, backfillTo: null, nextBackfillAt: null, retryAfter: null };

interface FeedName {
  portfolio: string;
  feed: string;
}

const nameSchema = z.object({ portfolio: keySchema, feed: keySchema });

function recordChange(context: Context, feed: Feed, verb: string, what: string, details = {}) {
  return recordEvent(context, {
    action: `feed.${verb}`,
    portfolioId: feed.portfolioId,
    subjectType: 'Feed',
    subjectId: feed.id,
    summary: `Feed "${feed.key}" ${what}.`,
    details,
  });
}

function sourceHash(definition: FeedDefinition): string {
  return contentHash(definition[sourceOf(definition)]);
}

/** Refuses now what every fetch would fail on. Returns where the data comes from, with no part that could be secret. */
async function checkSource({ db }: Context, portfolio: Portfolio, definition: FeedDefinition): Promise<string> {
  const { key, folder, url, entsoe, openMeteo } = definition;
  if (folder) return listFolder(folder).then(() => folder.path);
  if (openMeteo) {
    if (!openMeteo.variables.every((name) => keySchema.safeParse(weatherSeriesKey(key, name)).success)) {
      throw userError('INVALID_INPUT', 'key: begins the keys of its series, which become too long; shorten it.', 'key');
    }
    if (openMeteo.historyAddress) allowedUrl(openMeteo.historyAddress, 'openMeteo.historyAddress');
    await findPosition(db, portfolio.id, openMeteo);
  }
  return allowedUrl((url ?? entsoe ?? openMeteo)!.address, `${sourceOf(definition)}.address`).host;
}

/** For an admin, inside a write transaction. A new definition is fetched at once. */
export async function storeFeed(context: Context, portfolio: Portfolio, definition: FeedDefinition) {
  const { db } = context;
  const name = { portfolioId: portfolio.id, key: definition.key };
  const current = await db.feed.findUnique({ where: { portfolioId_key: name } });
  const isSame = current && contentHash(JSON.parse(current.definition)) === contentHash(definition);
  if (isSame) return { feed: current, outcome: 'unchanged' as const };
  const from = await checkSource(context, portfolio, definition);
  if (!current && (await db.feed.count({ where: { portfolioId: portfolio.id } })) >= MAX_FEEDS) {
    throw userError('LIMIT_EXCEEDED', `The limit is ${MAX_FEEDS} feeds for one portfolio; delete one first.`);
  }
  const fields = { definition: JSON.stringify(definition), nextFetchAt: context.now() };
  const isOtherSource = current && sourceHash(definitionOf(current)) !== sourceHash(definition);
  const feed = await db.feed.upsert({
    where: { portfolioId_key: name },
    create: { ...name, ...fields, enabled: true },
    update: {
      ...fields,
      ...(isOtherSource && OLD_SOURCE_FORGOTTEN),
      failures: 0,
      replyHash: null,
      files: { deleteMany: {} },
    },
  });
  const { url, entsoe, openMeteo, folder, ...settings } = definition;
  const hidden = { address: undefined, historyAddress: undefined };
  const source = { kind: sourceOf(definition), from, ...(url ?? entsoe ?? openMeteo ?? folder), ...hidden };
  await recordChange(context, feed, 'set', `was set to read from ${from}`, { source, ...settings });
  return { feed, outcome: current ? ('updated' as const) : ('created' as const) };
}

/** A feed can send the operator's tokens and read the operator's folder, so it takes an admin. */
export function setFeed(context: Context, { portfolio, ...given }: { portfolio: string }): Promise<Feed> {
  const definition = parseInput(feedSchema, given);
  return inWriteTransaction(context, async (context) => {
    return (await storeFeed(context, await findPortfolio(context, portfolio, 'administer'), definition)).feed;
  });
}

function withFeed(
  context: Context,
  given: FeedName,
  permission: Permission,
  work: (context: Context, feed: Feed, portfolio: Portfolio) => Promise<Feed>,
): Promise<Feed> {
  const name = parseInput(nameSchema, given);
  return inWriteTransaction(context, async (context) => {
    const portfolio = await findPortfolio(context, name.portfolio, permission);
    const feed = await context.db.feed.findFirst({ where: { portfolioId: portfolio.id, key: name.feed } });
    if (!feed) throw userError('NOT_FOUND', `Portfolio "${portfolio.key}" has no feed "${name.feed}".`, 'feed');
    return work(context, feed, portfolio);
  });
}

function updateRunning({ db }: Context, feed: Feed, data: Prisma.FeedUpdateInput): Promise<Feed> {
  if (!feed.enabled) throw userError('INVALID_STATE', `Feed "${feed.key}" is paused; resume it first.`, 'feed');
  return db.feed.update({ where: { id: feed.id }, data });
}

export function deleteFeed(context: Context, name: FeedName): Promise<Feed> {
  return withFeed(context, name, 'administer', async (context, feed) => {
    await recordChange(context, feed, 'deleted', 'was deleted');
    return context.db.feed.delete({ where: { id: feed.id } });
  });
}

export function setFeedEnabled(context: Context, { enabled, ...name }: FeedName & { enabled: boolean }): Promise<Feed> {
  return withFeed(context, name, 'plan', async (context, feed) => {
    if (feed.enabled === enabled) return feed;
    const verb = enabled ? 'resumed' : 'paused';
    await recordChange(context, feed, verb, `was ${verb}`);
    return context.db.feed.update({ where: { id: feed.id }, data: { enabled } });
  });
}

/** Skips the back-off, but not a wait that the source asked for. Files that failed are read again. */
export function fetchFeedNow(context: Context, name: FeedName): Promise<Feed> {
  return withFeed(context, name, 'plan', async (context, feed) => {
    await recordChange(context, feed, 'requested', 'was asked to fetch now');
    const files = { updateMany: { where: { errorMessage: { not: null } }, data: { stamp: '' } } };
    // Always a new time, by which a fetch that is under way sees that another must follow.
    const nextFetchAt = new Date(Math.min(context.now().getTime(), feed.nextFetchAt.getTime() - 1));
    return updateRunning(context, feed, { nextFetchAt, files });
  });
}

export function backfillFeed(context: Context, input: FeedName & { fromDay: string; toDay?: string }): Promise<Feed> {
  return withFeed(context, input, 'plan', async (context, feed, { timeZone }) => {
    const { folder, url } = definitionOf(feed);
    if (folder ?? (url && !takesSpan(url))) {
      const cure = folder ? 'Put the older files in its folder.' : 'Put {from} and {to} in its address.';
      throw userError('INVALID_STATE', `Feed "${feed.key}" cannot ask for other days. ${cure}`, 'feed');
    }
    const today = localDay(context.now().getTime(), timeZone);
    const { fromDay, toDay = today } = input;
    const earliest = addDays(today, -LONGEST_BACKFILL_DAYS);
    if (toDay > today) throw userError('INVALID_INPUT', `toDay must be ${today} or earlier.`, 'toDay');
    if (fromDay < earliest || fromDay > toDay) {
      throw userError('INVALID_INPUT', `fromDay must be from ${earliest} to ${toDay}.`, 'fromDay');
    }
    const { fromMs, toMs } = spanOfDays(fromDay, toDay, timeZone);
    await recordChange(context, feed, 'requested', `was asked for ${fromDay} to ${toDay}`, { fromDay, toDay });
    // What an earlier backfill still owes is not dropped.
    return updateRunning(context, feed, {
      backfillFrom: new Date(Math.min(fromMs, feed.backfillFrom?.getTime() ?? fromMs)),
      backfillTo: new Date(Math.max(toMs, feed.backfillTo?.getTime() ?? toMs)),
      nextBackfillAt: context.now(),
      backfillFailures: 0,
    });
  });
}

/** Newest first. The caller has been allowed the feed itself. */
export function listFetches({ db }: Context, feedId: string, page: PageRequest) {
  return readPage<FeedFetch>(page, { by: 'number', positionOf: ({ number }) => number }, (take, after) =>
    db.feedFetch.findMany({
      where: { feedId, number: { lt: after === undefined ? undefined : Number(after) } },
      orderBy: { number: 'desc' },
      take,
    }),
  );
}
