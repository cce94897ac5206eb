import { fieldOf, listAssets } from '../../dispatch/index.js';
import type { Database } from '../../platform/database.js';
import { profilesOf, readAssetsOfVersions, type Assets } from '../../portfolios/index.js';

export interface Capacity {
  /** In the series' unit. */
  limit: number;
  /** Whose capacity it is, for a message. */
  of: string;
}

/**
 * For each series that drives an asset with a capacity in a current scenario, the most that any of them can give.
 * `coming` has the assets that some scenarios are about to get, by their keys.
 */
export async function assetCapacities(
  db: Database,
  portfolioId: string,
  coming = new Map<string, Assets>(),
): Promise<Map<string, Capacity>> {
  const heads = await db.$queryRaw<{ assetRevisionIds: string[] }[]>`
    SELECT DISTINCT ON (v."scenarioId") v."assetRevisionIds"::text[]
    FROM "ScenarioVersion" v JOIN "Scenario" s ON s."id" = v."scenarioId"
    WHERE s."portfolioId" = ${portfolioId}::uuid AND s."archivedAt" IS NULL AND s."key" <> ALL(${[...coming.keys()]}::text[])
    ORDER BY v."scenarioId", v."number" DESC`;
  const capacities = new Map<string, Capacity>();
  for (const { kind, key, values } of [...(await readAssetsOfVersions(db, heads)), ...coming.values()].flatMap(
    (assets) => listAssets(assets),
  )) {
    for (const [field, profile] of profilesOf(values)) {
      const { atMost } = fieldOf(kind.name, field);
      if (!atMost || !('series' in profile) || !(profile.scale > 0)) continue;
      const limit = ((values[atMost] as number) - profile.offset) / profile.scale;
      for (const series of [profile.series, profile.actualSeries ?? profile.series]) {
        if (limit > (capacities.get(series)?.limit ?? 0)) capacities.set(series, { limit, of: `asset "${key}"` });
      }
    }
  }
  return capacities;
}
