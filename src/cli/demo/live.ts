// The demo's second portfolio, which lives in the present.
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Context } from '../../access/index.js';
import { inWriteTransaction, recordEvent } from '../../audit/index.js';
import { addDays, localDay } from '../../core/days.js';
import { packagePath } from '../../core/package.js';
import { DAY_MS, HOUR_MS } from '../../core/time.js';
import { applyManifest, type Manifest } from '../../manifests/index.js';
import type { Portfolio } from '../../platform/database.js';
import { findPortfolio, readablePortfolio } from '../../portfolios/index.js';
import { definitionOf, requestDay, setRoutine, stopRoutine } from '../../routines/index.js';
import { followRun, publishRun, startDispatch } from '../../runs/index.js';
import { importSeries, readExtents, requireSeries } from '../../series/index.js';
import { readManifest } from '../common/manifest-file.js';
import { makeLiveFiles, startOfHour } from './live-files.js';

const LIVE = { portfolio: 'demo-live', scenario: 'base' };
const MANIFEST_PATH = packagePath('seeds', 'demo-live.yaml');
/** The one that the manifest's feeds watch. */
const FOLDER = 'demo-live';
const LOADED = 'demo.live-loaded';
const HISTORY_DAYS = 45;
const PAST_DAYS_PLANNED = 5;

const todayIn = ({ now }: Context, { timeZone }: Portfolio) => localDay(now().getTime(), timeZone);

function findRunningRoutine({ db }: Context, portfolio: Portfolio) {
  return db.routine.findFirst({
    where: { enabled: true, scenario: { portfolioId: portfolio.id, key: LIVE.scenario } },
  });
}

async function create(context: Context, manifest: Manifest): Promise<void> {
  const nowMs = context.now().getTime();
  const files = await makeLiveFiles(nowMs - HISTORY_DAYS * DAY_MS, nowMs, manifest.portfolio.timeZone);
  await inWriteTransaction(context, async (context) => {
    if (await readablePortfolio(context, LIVE.portfolio)) return;
    await applyManifest(context, manifest, { contents: manifest.files.map(({ path }) => files[path]!) });
    const { id } = await findPortfolio(context, LIVE.portfolio, 'read');
    const subject = { portfolioId: id, subjectType: 'Portfolio', subjectId: id };
    await recordEvent(context, { action: LOADED, ...subject, summary: 'Loaded the live demo with synthetic data' });
  });
}

/** The feeds would count these values as known only from now, which is too late for the plans of those days. */
async function importMissedHours(context: Context, manifest: Manifest, portfolio: Portfolio): Promise<void> {
  const nowMs = context.now().getTime();
  const series = await requireSeries(context.db, portfolio.id, 'load', 'The live demo');
  const [measured] = await readExtents(context.db, [{ series, cutoff: {} }]);
  const fromMs = Math.max(measured?.toMs ?? 0, nowMs - HISTORY_DAYS * DAY_MS);
  if (startOfHour(nowMs) - fromMs <= HOUR_MS) return;
  const files = await makeLiveFiles(fromMs, nowMs, portfolio.timeZone);
  for (const { path, known } of manifest.files) {
    await importSeries(context, { portfolio: portfolio.key, fileName: path, content: files[path]!, known });
  }
}

/** A demo owes nothing for the days on which it was not running. */
async function resumeRoutine(context: Context, portfolio: Portfolio): Promise<void> {
  const today = todayIn(context, portfolio);
  await inWriteTransaction(context, async (context) => {
    const routine = await findRunningRoutine(context, portfolio);
    if (!routine) return;
    const { scenarioId } = routine;
    const isOverdue = await context.db.routineTask.count({
      where: { scenarioId, day: { lt: today }, status: { in: ['WAITING', 'RUNNING'] } },
    });
    if (routine.nextDay < today || isOverdue) {
      await stopRoutine(context, LIVE);
      await setRoutine(context, { ...LIVE, ...definitionOf(routine) });
    } else if (routine.nextDay === today) return;
    const tasks = await context.db.routineTask.count({
      where: { scenarioId, day: today, status: { not: 'CANCELLED' } },
    });
    if (tasks === 0) await requestDay(context, { ...LIVE, day: today });
  });
}

/** Null if the key belongs to a portfolio of the user's own. */
async function findLive(context: Context): Promise<Portfolio | null> {
  const portfolio = await readablePortfolio(context, LIVE.portfolio);
  const where = { portfolioId: portfolio?.id, action: LOADED };
  return portfolio && (await context.db.auditEvent.findFirst({ where })) ? portfolio : null;
}

/** Makes the live demo if it is not there, and keeps edits to it. It does little, since a start waits for it. */
export async function openLiveDemo(context: Context, feedFolder: string): Promise<void> {
  await mkdir(join(feedFolder, FOLDER), { recursive: true });
  if (!(await readablePortfolio(context, LIVE.portfolio))) await create(context, await readManifest(MANIFEST_PATH));
  const portfolio = await findLive(context);
  if (portfolio) await resumeRoutine(context, portfolio);
}

/** Brings its data up to the present hour. */
export async function refreshLiveDemo(context: Context, feedFolder: string): Promise<void> {
  const portfolio = await findLive(context);
  if (!portfolio) return;
  await importMissedHours(context, await readManifest(MANIFEST_PATH), portfolio);
  const folder = join(feedFolder, FOLDER);
  const nowMs = context.now().getTime();
  for (const [name, content] of Object.entries(await makeLiveFiles(nowMs - DAY_MS, nowMs, portfolio.timeZone))) {
    await writeFile(join(folder, `${name}.tmp`), content);
    await rename(join(folder, `${name}.tmp`), join(folder, name));
  }
}

/** Gives the last days a plan of record, so that there are settled costs to show. Needs a worker. */
export async function planPastDays(context: Context, signal: AbortSignal): Promise<void> {
  const portfolio = await findLive(context);
  if (!portfolio || !(await findRunningRoutine(context, portfolio))) return;
  for (let back = 1; back <= PAST_DAYS_PLANNED && !signal.aborted; back++) {
    const day = addDays(todayIn(context, portfolio), -back);
    if (await context.db.publication.findFirst({ where: { portfolioId: portfolio.id, day } })) continue;
    let run = await startDispatch(context, { ...LIVE, day, method: 'EXACT', idempotencyKey: `demo ${day}` });
    for await (run of await followRun(context, run.id)) signal.throwIfAborted();
    const reason = 'Made afterwards for the demo, from what was known as the day began.';
    if (run.status === 'SUCCEEDED') await publishRun(context, { runId: run.id, reason });
  }
}
