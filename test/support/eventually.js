import { setTimeout as sleep } from 'node:timers/promises';

/** Calls `check` until it neither throws nor returns false or null, and returns what it gave. */
export async function eventually(check, timeoutMs = 100_000) {
  const deadline = Date.now() + timeoutMs;
  for (let pauseMs = 10; ; pauseMs = Math.min(pauseMs * 1.5, 250)) {
    try {
      const result = await check();
      if (result !== false && result !== null) return result;
      throw new Error(`This did not come true in time: ${check}`);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(pauseMs);
  }
}
