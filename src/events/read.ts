import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { permittedPortfolios, type Context } from '../access/index.js';
import { userError } from '../core/errors.js';
import { MAX_PAGE_SIZE, readPage, type Page, type PageRequest } from '../core/pages.js';
import { parseInput } from '../core/validation.js';
import { isDatabaseUnavailable } from '../platform/database-errors.js';
import { isId, type Event } from '../platform/database.js';
import { findPortfolio } from '../portfolios/index.js';
import { EVENTS_TOPIC } from './emit.js';
import { eventTypesSchema } from './types.js';

const RETRY_MS = 500;

export interface EventFilter {
  portfolio?: string;
  types?: string[];
}

/** Made of its id and not its number, which a restored backup would give to another event. */
export function cursorOf({ id }: Pick<Event, 'id'>): string {
  return Buffer.from(id).toString('base64url');
}

async function numberAt({ db }: Context, cursor: string): Promise<number> {
  const id = Buffer.from(cursor, 'base64url').toString();
  const event = isId(id) ? await db.event.findUnique({ where: { id } }) : null;
  if (event) return event.number;
  const message = 'after is not the cursor of any event here, as can happen after a restore. Read from the start.';
  throw userError('INVALID_INPUT', message, 'after');
}

async function whereOf(context: Context, filter: EventFilter) {
  const { types } = parseInput(z.object({ types: eventTypesSchema.optional() }), filter);
  const portfolio = filter.portfolio === undefined ? null : await findPortfolio(context, filter.portfolio, 'read');
  return { portfolioId: portfolio?.id ?? permittedPortfolios(context, 'read'), type: types && { in: types } };
}

export async function listEvents(
  context: Context,
  { newestFirst, ...request }: EventFilter & PageRequest & { newestFirst?: boolean },
): Promise<Page<Event>> {
  const where = await whereOf(context, request);
  const after = request.after == null ? undefined : await numberAt(context, request.after);
  return readPage<Event>(request, { by: 'id', positionOf: ({ id }) => id }, (take) =>
    context.db.event.findMany({
      where: { ...where, number: newestFirst ? { lt: after } : { gt: after } },
      orderBy: { number: newestFirst ? 'desc' : 'asc' },
      take,
    }),
  );
}

/** Each event after the cursor, once and in order. Without one, those from now on, or all. */
export async function followEvents(
  context: Context,
  request: EventFilter & { after?: string; fromStart?: boolean },
): Promise<AsyncIterableIterator<Event>> {
  const { db } = context;
  let last = 0;
  if (request.after !== undefined) last = await numberAt(context, request.after);
  else if (!request.fromStart) last = (await db.event.aggregate({ _max: { number: true } }))._max.number ?? 0;
  const where = await whereOf(context, request);
  const changes = context.notifications.stream(EVENTS_TOPIC);
  let stopped = false;

  /** No further notification may come, so a lost connection must not drop the one in hand. */
  async function readOn(): Promise<Event[]> {
    while (!stopped) {
      try {
        const unread = { ...where, number: { gt: last } };
        return await db.event.findMany({ where: unread, orderBy: { number: 'asc' }, take: MAX_PAGE_SIZE });
      } catch (error) {
        if (!isDatabaseUnavailable(error)) throw error;
        await sleep(RETRY_MS);
      }
    }
    return [];
  }

  async function* generate() {
    try {
      while (!(await changes.next()).done) {
        for (let isFull = true; isFull;) {
          const found = await readOn();
          isFull = found.length === MAX_PAGE_SIZE;
          last = found.at(-1)?.number ?? last;
          yield* found;
        }
      }
    } finally {
      await changes.return?.();
    }
  }

  const generated = generate();
  // A generator's own `return` would wait for the next event.
  const events: AsyncIterableIterator<Event> = {
    [Symbol.asyncIterator]: () => events,
    next: () => generated.next(),
    async return() {
      stopped = true;
      await changes.return?.();
      return generated.return();
    },
  };
  return events;
}
