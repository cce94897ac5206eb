import { setTimeout as sleep } from 'node:timers/promises';
import { isDatabaseUnavailable } from '../database-errors.js';
import { logger } from '../logger.js';

const AT_ONCE = 16;
const LOOK_AGAIN_MS = 500;

/**
 * Works on each id that is due, side by side and looking for more meanwhile, so that one slow server holds up no other.
 * Returns when none is due or in hand. An id whose work met a fault rests for a moment.
 */
export async function workSideBySide(
  findDue: () => Promise<string[]>,
  work: (id: string) => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const inHand = new Map<string, Promise<unknown>>();
  const faulty = new Set<string>();
  const start = (id: string) =>
    work(id)
      .catch((err: unknown) => {
        faulty.add(id);
        setTimeout(() => faulty.delete(id), LOOK_AGAIN_MS).unref();
        if (!signal.aborted && !isDatabaseUnavailable(err)) logger.error({ err, id }, 'An outgoing call met a fault');
      })
      .finally(() => inHand.delete(id));
  try {
    while (!signal.aborted) {
      const wasIdle = inHand.size === 0;
      const due = (await findDue()).filter((id) => !inHand.has(id) && !faulty.has(id));
      if (wasIdle && due.length === 0) return;
      for (const id of due.slice(0, AT_ONCE - inHand.size)) inHand.set(id, start(id));
      if (inHand.size > 0) await Promise.race([...inHand.values(), sleep(LOOK_AGAIN_MS, undefined, { ref: false })]);
    }
  } finally {
    await Promise.all(inHand.values());
  }
}
