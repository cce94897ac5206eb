import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Context } from '../../access/index.js';
import type { Config } from '../../platform/config.js';
import { logger } from '../../platform/logger.js';
import { repeat } from '../../platform/queue/repeat.js';
import type { Lifetime } from '../service/lifetime.js';
import { startOfHour } from './live-files.js';
import { openLiveDemo, planPastDays, refreshLiveDemo } from './live.js';

const LOOK_EVERY_MS = 10_000;

/** The operator's folder for feeds, or else one of the demo's own, which this process then takes for it. */
async function provideFeedFolder({ feedFolder, databaseUrl, dataFolder }: Config, lifetime: Lifetime): Promise<string> {
  if (feedFolder) return feedFolder;
  const folder = databaseUrl
    ? await lifetime.own(mkdtemp(join(tmpdir(), 'windlass-feeds-')), (made) => rm(made, { recursive: true }))
    : join(dataFolder, 'feeds');
  process.env.WINDLASS_FEED_DIR = folder;
  return folder;
}

/**
 * Call it before the worker starts, which would find the routine behind. The function that it returns
 * keeps the live demo up to date until the signal fires. A failure here never keeps the server from starting.
 */
export async function prepareLiveDemo(context: Context, config: Config, lifetime: Lifetime) {
  const folder = await provideFeedFolder(config, lifetime);
  await openLiveDemo(context, folder).catch((err: unknown) => logger.warn({ err }, 'Could not prepare the live demo'));
  let hourMs: number | undefined;
  return (signal: AbortSignal) =>
    repeat('live-demo', LOOK_EVERY_MS, signal, async () => {
      if (hourMs === startOfHour(context.now().getTime())) return;
      hourMs = startOfHour(context.now().getTime());
      await refreshLiveDemo(context, folder);
      await planPastDays(context, signal);
    });
}
