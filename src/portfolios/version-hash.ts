import type { ContentCheck } from '../audit/index.js';
import { contentHash } from '../core/hash.js';
import type { ScenarioVersion } from '../platform/database.js';
import type { AssetEntry } from './assets/entries.js';
import { readEntries } from './assets/read.js';
import type { ScenarioInPortfolio } from './lookup.js';

export const VERSION_COMMITTED = 'version.committed';

/** All that a version's hash covers. The zone and the currency are part of it, as they give its numbers their meaning. */
export function versionContent(
  { key, portfolio }: ScenarioInPortfolio,
  version: Omit<ScenarioVersion, 'id' | 'scenarioId' | 'assetRevisionIds' | 'contentHash'>,
  entries: readonly AssetEntry[],
) {
  const { number, parentId, upstreamId, message, authorId, authorName } = version;
  return {
    portfolio: { key: portfolio.key, timeZone: portfolio.timeZone, currency: portfolio.currency },
    scenario: key,
    ...{ number, parentId, upstreamId, message, authorId, authorName, createdAt: version.createdAt.toISOString() },
    assets: entries.map(({ kind, key, fields }) => ({ kind, key, fields })),
  };
}

export const versionCheck: ContentCheck = {
  action: VERSION_COMMITTED,
  table: 'ScenarioVersion',
  async recompute(db, ids) {
    const versions = await db.scenarioVersion.findMany({
      where: { id: { in: ids } },
      include: { scenario: { include: { portfolio: true } } },
    });
    const entries = await readEntries(db, versions);
    return versions.map(({ scenario, ...version }, index) => {
      const hash = contentHash(versionContent(scenario, version, entries[index]!));
      return {
        id: version.id,
        // The row's own copy of the hash is shown to users, so it must hold too.
        contentHash: hash === version.contentHash ? hash : '',
        label: `version ${version.number} of scenario "${scenario.key}" in portfolio "${scenario.portfolio.key}"`,
      };
    });
  },
};
