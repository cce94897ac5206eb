import type { Database, ReserveAward, Run } from '../../platform/database.js';
import { spanOf } from '../../series/index.js';
import type { CaseInputs } from '../dispatch/files.js';
import { requestOf } from '../dispatch/request.js';
import { hullOf, overlap } from '../lifecycle/spans.js';
import { blocksOfAward, readAwards, wasKnown } from '../awards/stored.js';

/** For each dispatch run, the awards of its products and periods that it did not know. One without a case has none. */
export async function readLaterAwards(db: Database, runs: readonly Run[]): Promise<ReserveAward[][]> {
  if (runs.length === 0) return [];
  const spans = runs.map((run) => spanOf(requestOf(run).horizon));
  const awards = await readAwards(db, [...new Set(runs.map((run) => run.portfolioId))], hullOf(spans));
  if (awards.length === 0) return runs.map(() => []);
  const files = await db.dispatchFiles.findMany({
    where: { runId: { in: runs.map(({ id }) => id) } },
    select: { runId: true, inputs: true },
  });
  const versions = await db.scenarioVersion.findMany({ where: { id: { in: runs.map((run) => run.versionId!) } } });
  const products = await db.assetRevision.findMany({
    where: { kind: 'RESERVE_PRODUCT', id: { in: [...new Set(versions.flatMap((each) => each.assetRevisionIds))] } },
  });
  return runs.map((run, index) => {
    const inputs = files.find(({ runId }) => runId === run.id)?.inputs;
    if (!inputs) return [];
    const { asOf, recordedThrough } = JSON.parse(inputs) as CaseInputs;
    const { assetRevisionIds } = versions.find(({ id }) => id === run.versionId)!;
    return awards.filter(
      (award) =>
        award.portfolioId === run.portfolioId &&
        !wasKnown(award, { asOf: new Date(asOf), sequence: recordedThrough }) &&
        products.some(({ id, key }) => key === award.product && assetRevisionIds.includes(id)) &&
        blocksOfAward(award).some((block) => overlap(block, spans[index]!)),
    );
  });
}
