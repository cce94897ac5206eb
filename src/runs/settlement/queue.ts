import { DAY_MS, HOUR_MS } from '../../core/time.js';
import { CASE_LIMITS } from '../../dispatch/index.js';
import type { Database, Run } from '../../platform/database.js';
import { addJobs } from '../../platform/queue/jobs.js';
import { readAssetsOfVersions } from '../../portfolios/index.js';
import { spanOf, type Span } from '../../series/index.js';
import { requestOf } from '../dispatch/request.js';
import { actualUses } from './actuals.js';

export const SETTLE_RUN = 'settle-run';
export const SETTLE_SERIES = 'settle-series';

/** A Prisma filter for the runs that have a plan of their own. */
export const SETTLEABLE = { kind: 'DISPATCH', status: 'SUCCEEDED', replayOfId: null } as const;

export interface SeriesChange extends Span {
  portfolioId: string;
  seriesKey: string;
}

/** Behind plans that someone is waiting for; a study's settlements wait behind its runs. */
export function queueSettlements(db: Database, runs: readonly Pick<Run, 'id' | 'studyId'>[], runAt?: Date) {
  return addJobs(
    db,
    runs.map(({ id, studyId }) => ({
      ...{ task: SETTLE_RUN, payload: { runId: id }, runAt },
      key: `${SETTLE_RUN}:${id}`,
      priority: studyId === null ? 5 : 35,
    })),
  );
}

/** Queues the runs whose actuals a write may have completed or corrected. */
export async function queueAffectedRuns(db: Database, { portfolioId, seriesKey, fromMs, toMs }: SeriesChange) {
  const dayOf = (timeMs: number) => new Date(timeMs).toISOString().slice(0, 10);
  // A run's day is local, so a day's margin covers every time zone.
  const day = { gte: dayOf(fromMs - CASE_LIMITS.maxHorizonHours * HOUR_MS - DAY_MS), lte: dayOf(toMs + DAY_MS) };
  const nearby = await db.run.findMany({
    where: { ...SETTLEABLE, portfolioId, day },
    select: { id: true, studyId: true, versionId: true, request: true },
  });
  const overlapping = nearby.filter((run) => {
    const span = spanOf(requestOf(run).horizon);
    return span.fromMs < toMs && span.toMs > fromMs;
  });
  const versions = await db.scenarioVersion.findMany({
    where: { id: { in: [...new Set(overlapping.map((run) => run.versionId!))] } },
  });
  const assets = await readAssetsOfVersions(db, versions);
  const reading = versions.filter((_, index) =>
    actualUses(assets[index]!).some((use) => use.profile.series === seriesKey),
  );
  const versionIds = new Set(reading.map(({ id }) => id));
  await queueSettlements(
    db,
    overlapping.filter((run) => versionIds.has(run.versionId!)),
  );
}
