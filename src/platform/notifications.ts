import { EventEmitter } from 'node:events';
import { connectAnd, keepConnected } from './connections.js';
import type { Database } from './database.js';
import { logger } from './logger.js';

const CHANNEL = 'windlass';

/** Tells every process on the database; inside a transaction, at its commit. `data` is JSON of under 7 kB. */
export async function notify(db: Database, topic: string, data?: unknown): Promise<void> {
  await db.$executeRaw`SELECT pg_notify(${CHANNEL}, ${JSON.stringify({ topic, data })})`;
}

/** After a lost connection every listener is called without data, since it may have missed some. */
export interface Notifications {
  /** Returns the function that stops listening. */
  on<Data>(topic: string, listener: (data: Data | undefined) => void): () => void;
  /** Yields at once without data, then for each notification. A slow reader gets only the latest. */
  stream<Data>(topic: string): AsyncIterableIterator<Data | undefined>;
}

/** Not a generator, whose `return` would wait for the next notification. */
function streamOf<Data>(listen: (listener: (data: Data | undefined) => void) => () => void) {
  let unread: { value: Data | undefined } | undefined = { value: undefined };
  let done = false;
  let wake = () => {};
  const stopListening = listen((value) => {
    unread = { value };
    wake();
  });
  const stream: AsyncIterableIterator<Data | undefined> = {
    [Symbol.asyncIterator]: () => stream,
    async next() {
      if (!unread && !done) await new Promise<void>((resolve) => (wake = resolve));
      const value = unread?.value;
      unread = undefined;
      return done ? { done, value: undefined } : { done, value };
    },
    return() {
      done = true;
      stopListening();
      wake();
      return Promise.resolve({ done, value: undefined });
    },
  };
  return stream;
}

export async function openNotifications(url: string): Promise<Notifications & { close(): Promise<void> }> {
  const topics = new EventEmitter().setMaxListeners(0);

  function deliver(payload = ''): void {
    try {
      const { topic, data } = JSON.parse(payload) as { topic: string; data?: unknown };
      topics.emit(topic, data);
    } catch (err) {
      logger.error({ err }, 'A notification could not be delivered');
    }
  }

  function on<Data>(topic: string, listener: (data: Data | undefined) => void) {
    topics.on(topic, listener);
    return () => void topics.off(topic, listener);
  }

  const connection = await keepConnected('notifications', () =>
    connectAnd(url, async (client) => {
      await client.on('notification', ({ payload }) => deliver(payload)).query(`LISTEN ${CHANNEL}`);
      for (const topic of topics.eventNames()) topics.emit(topic, undefined);
    }),
  );
  return {
    on,
    stream: <Data>(topic: string) => streamOf<Data>((listener) => on(topic, listener)),
    close: async () => (await connection.release()).end(),
  };
}
