import type { Context } from '../access/index.js';
import type { Portfolio, ScenarioVersion } from '../platform/database.js';
import {
  addScenario,
  commitVersion,
  diffAssets,
  findScenario,
  findVersion,
  newVersionWarnings,
  readAssets,
  renameScenario,
  type Assets,
} from '../portfolios/index.js';
import type { Manifest } from './schema.js';

export type Applied = 'created' | 'updated' | 'unchanged';

/** Makes the head equal to what the manifest says, by a new version where it differs. */
export async function applyScenario(
  context: Context,
  portfolio: Portfolio,
  wanted: Manifest['scenarios'][number],
  assets: Assets,
) {
  const { db } = context;
  const { key, name, from, message = 'Apply the manifest' } = wanted;
  const nameOf = (scenario: string) => ({ portfolio: portfolio.key, scenario });
  const origin =
    from === undefined ? undefined : await findVersion(context, await findScenario(context, nameOf(from), 'read'));
  const applied = async (outcome: Applied, version: ScenarioVersion, isNew = true) => ({
    key,
    outcome,
    version: version.number,
    warnings: isNew ? await newVersionWarnings(db, version) : [],
  });

  if (!(await db.scenario.count({ where: { portfolioId: portfolio.id, key } }))) {
    const scenario = await addScenario(context, portfolio, wanted, origin ? 'forked' : 'created');
    const commit = { parent: origin ?? null, upstream: origin, assets, message };
    return applied('created', await commitVersion(context, scenario, commit));
  }

  const stored = await findScenario(context, nameOf(key), 'read');
  const head = await findVersion(context, stored);
  const isRenamed = name !== undefined && name !== stored.name;
  if (isRenamed) await renameScenario(context, { ...nameOf(key), name });
  if (diffAssets(await readAssets(db, head), assets).length === 0)
    return applied(isRenamed ? 'updated' : 'unchanged', head, false);
  const scenario = await findScenario(context, nameOf(key), 'plan');
  return applied(
    'updated',
    await commitVersion(context, scenario, { parent: head, upstream: origin, assets, message }),
  );
}
