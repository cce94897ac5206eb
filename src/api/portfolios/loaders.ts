import { byPosition, rowOfEach, rowsOfEach } from '../../platform/batch-reads.js';
import type { ScenarioVersion } from '../../platform/database.js';
import { readAssetsOfVersions } from '../../portfolios/index.js';
import { defineAuditedLoader, defineImmutableLoader, unlessNull, type RequestContext } from '../common/context.js';

const byId = (row: { id: string }) => row.id;

export const loadPortfolio = unlessNull(
  defineAuditedLoader(rowOfEach((db, ids) => db.portfolio.findMany({ where: { id: { in: ids } } }), byId)),
);
export const loadScenario = unlessNull(
  defineAuditedLoader(rowOfEach((db, ids) => db.scenario.findMany({ where: { id: { in: ids } } }), byId)),
);
export const loadVersion = unlessNull(
  defineImmutableLoader(rowOfEach((db, ids) => db.scenarioVersion.findMany({ where: { id: { in: ids } } }), byId)),
);

export const loadScenarios = defineAuditedLoader(
  rowsOfEach(
    (db, ids) => db.scenario.findMany({ where: { portfolioId: { in: ids } }, orderBy: { id: 'asc' } }),
    (scenario) => scenario.portfolioId,
  ),
);

export const loadAssets = defineImmutableLoader((db, versions: ScenarioVersion[]) =>
  readAssetsOfVersions(db, versions),
);

interface VersionQuery {
  scenarioId: string;
  take: number;
  maxNumber?: number;
  until?: Date;
}

/** The newest `take` versions of a scenario, up to a number or a time. */
export const loadVersions = defineAuditedLoader(async (db, queries: VersionQuery[]) => {
  const rows = await db.$queryRaw<(ScenarioVersion & { position: number })[]>`
    SELECT query.position, version.*
    FROM jsonb_to_recordset(${JSON.stringify(queries.map((query, position) => ({ ...query, position })))}::jsonb)
      AS query(position int, "scenarioId" uuid, take int, "maxNumber" int, until timestamptz),
    LATERAL (
      SELECT * FROM "ScenarioVersion"
      WHERE "scenarioId" = query."scenarioId"
        AND number <= coalesce(query."maxNumber", 2147483647) AND "createdAt" <= coalesce(query.until, 'infinity')
      ORDER BY number DESC LIMIT query.take
    ) AS version
    ORDER BY version.number DESC`;
  return byPosition(queries, rows);
});

/** The version with that number, or the head. */
export async function loadNumberedVersion(context: RequestContext, scenarioId: string, number?: number | null) {
  const [version] = await loadVersions(context, { scenarioId, take: 1, maxNumber: number ?? undefined });
  return version && (number == null || version.number === number) ? version : null;
}
