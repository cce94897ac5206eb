import type { Database } from '../../platform/database.js';
import { readAssetsOfVersions } from '../../portfolios/index.js';

export interface Capacity {
  /** In the series' unit. */
  limit: number;
  /** Whose capacity it is, for a message. */
  of: string;
}

/** For each series that drives a wind farm or PV plant in a current scenario, the most that any of them can give. */
export async function assetCapacities(db: Database, portfolioId: string): Promise<Map<string, Capacity>> {
  const heads = await db.$queryRaw<{ assetRevisionIds: string[] }[]>`
    SELECT DISTINCT ON (v."scenarioId") v."assetRevisionIds"::text[]
    FROM "ScenarioVersion" v JOIN "Scenario" s ON s."id" = v."scenarioId"
    WHERE s."portfolioId" = ${portfolioId}::uuid AND s."archivedAt" IS NULL
    ORDER BY v."scenarioId", v."number" DESC`;
  const capacities = new Map<string, Capacity>();
  for (const assets of await readAssetsOfVersions(db, heads)) {
    for (const { key, capacityMw, availableMw: profile } of [...assets.windFarms, ...assets.pvPlants]) {
      if (!('series' in profile) || !(profile.scale > 0)) continue;
      const limit = (capacityMw - profile.offset) / profile.scale;
      for (const series of [profile.series, profile.actualSeries ?? profile.series]) {
        if (limit > (capacities.get(series)?.limit ?? 0)) capacities.set(series, { limit, of: `asset "${key}"` });
      }
    }
  }
  return capacities;
}
