import type { Database, Run } from '../../platform/database.js';
import { addJobs } from '../../platform/queue/jobs.js';
import { readAssetsOfVersions } from '../../portfolios/index.js';
import { spanOf, type WrittenSpan } from '../../series/index.js';
import { requestOf } from '../dispatch/request.js';
import { daysAround, hullOf, overlap } from '../lifecycle/spans.js';
import { actualUses } from './actuals.js';

export const SETTLE_RUN = 'settle-run';

/** A Prisma filter for the runs that have a plan of their own. */
export const SETTLEABLE = { kind: 'DISPATCH', status: 'SUCCEEDED', replayOfId: null, isBid: false } as const;

/** One job for a run, however often it is asked for. Behind plans that someone is waiting for, and a study's last. */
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

/** Queues the runs whose actuals these writes to one portfolio may have completed or corrected. */
export async function queueAffectedRuns(db: Database, writes: readonly WrittenSpan[]) {
  const nearby = await db.run.findMany({
    where: { ...SETTLEABLE, portfolioId: writes[0]!.portfolioId, day: daysAround(hullOf(writes)) },
    select: { id: true, studyId: true, versionId: true, request: true },
  });
  const touched = nearby.flatMap((run) => {
    const span = spanOf(requestOf(run).horizon);
    const own = writes.filter((write) => overlap(write, span));
    return own.length > 0 ? { ...run, writes: own } : [];
  });
  const versions = await db.scenarioVersion.findMany({
    where: { id: { in: [...new Set(touched.map((run) => run.versionId!))] } },
  });
  const keysByVersion = new Map(
    (await readAssetsOfVersions(db, versions)).map((assets, index) => [
      versions[index]!.id,
      new Set(actualUses(assets).map((use) => use.profile.series)),
    ]),
  );
  await queueSettlements(
    db,
    touched.filter(({ versionId, writes }) =>
      writes.some(({ seriesKeys }) => seriesKeys.some((key) => keysByVersion.get(versionId!)!.has(key))),
    ),
  );
}

/** A day's peak is already paid for on the later days of its month, so those are settled again when it changes. */
export async function queueRestOfMonth(db: Database, { portfolioId, day }: Run): Promise<void> {
  const later = await db.publication.findMany({
    where: { portfolioId, day: { gt: day!, lte: `${day!.slice(0, 'YYYY-MM'.length)}-31` } },
    select: { run: { select: { id: true, studyId: true } } },
    distinct: 'runId',
  });
  await queueSettlements(
    db,
    later.map(({ run }) => run),
  );
}
