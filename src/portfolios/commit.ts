import type { Context } from '../access/index.js';
import { recordEvent } from '../audit/index.js';
import { userError } from '../core/errors.js';
import { contentHash } from '../core/hash.js';
import type { ScenarioVersion } from '../platform/database.js';
import { readEntries } from './assets/read.js';
import type { Assets } from './assets/schema.js';
import { writeAssets } from './assets/write.js';
import { findVersion, type ScenarioInPortfolio } from './lookup.js';
import { checkReferences } from './references.js';
import { VERSION_COMMITTED, versionContent } from './version-hash.js';

interface Commit {
  /** The head, the origin of a fork, or nothing for a scenario that starts from scratch. */
  parent: ScenarioVersion | null;
  /** Set where a fork takes up this version of its parent scenario. */
  upstream?: ScenarioVersion;
  /** Another version whose asset revisions may be shared. */
  source?: ScenarioVersion;
  assets: Assets;
  message: string;
}

/** The head, if it is still the one that the editor saw. Call inside the write transaction. */
export async function expectedHead(context: Context, scenario: ScenarioInPortfolio, expectedVersion: number) {
  const head = await findVersion(context, scenario);
  if (head.number === expectedVersion) return head;
  throw userError(
    'VERSION_CONFLICT',
    `Scenario "${scenario.key}" is at version ${head.number} ("${head.message}", by ${head.authorName}), ` +
      `not ${expectedVersion}. Read it again, then repeat the edit with expectedVersion ${head.number}.`,
    'expectedVersion',
  );
}

export async function commitVersion(
  context: Context,
  scenario: ScenarioInPortfolio,
  { parent, upstream, source, assets, message }: Commit,
): Promise<ScenarioVersion> {
  const { db, actor } = context;
  const reusable = (
    await readEntries(
      db,
      [source, upstream, parent].flatMap((version) => version ?? []),
    )
  ).flat();
  const entries = await writeAssets(db, assets, reusable);
  const shared = new Set(reusable);
  await checkReferences(
    db,
    scenario.portfolio,
    entries.filter((entry) => !shared.has(entry)),
  );

  const facts = {
    number: parent?.scenarioId === scenario.id ? parent.number + 1 : 1,
    parentId: parent?.id ?? null,
    upstreamId: upstream?.id ?? parent?.upstreamId ?? null,
    message,
    authorId: actor.id,
    authorName: actor.name,
    createdAt: new Date(Math.max(context.now().getTime(), parent?.createdAt.getTime() ?? 0)),
  };
  const version = await db.scenarioVersion.create({
    data: {
      ...facts,
      scenarioId: scenario.id,
      assetRevisionIds: entries.map((entry) => entry.revisionId),
      contentHash: contentHash(versionContent(scenario, facts, entries)),
    },
  });
  await recordEvent(context, {
    action: VERSION_COMMITTED,
    portfolioId: scenario.portfolioId,
    subjectType: 'ScenarioVersion',
    subjectId: version.id,
    summary: `Committed version ${version.number} of scenario "${scenario.key}": ${message}`,
    details: { scenario: scenario.key, number: version.number },
    contentHash: version.contentHash,
  });
  return version;
}
