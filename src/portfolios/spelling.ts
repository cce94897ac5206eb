// What is allowed, but more often a slip of the keyboard than meant.
import { permittedPortfolios, type Context } from '../access/index.js';
import { currencyWarnings } from '../core/currency.js';
import { lookalikeWarnings } from '../core/lookalikes.js';
import type { Database, Portfolio, ScenarioVersion } from '../platform/database.js';

const keysOf = (rows: { key: string }[]) => rows.map(({ key }) => key);

/** Of the assets that a version adds, and of its scenario if that is new. */
export async function newVersionWarnings(db: Database, version: ScenarioVersion): Promise<string[]> {
  const assetKeys = async (ids: string[] = []) =>
    keysOf(
      await db.assetRevision.findMany({ where: { id: { in: ids } }, select: { key: true }, orderBy: { id: 'asc' } }),
    );
  const parent = version.parentId ? await db.scenarioVersion.findUnique({ where: { id: version.parentId } }) : null;
  const [keys, olderKeys] = [await assetKeys(version.assetRevisionIds), await assetKeys(parent?.assetRevisionIds)];
  const ofAssets = lookalikeWarnings('asset key', keys, olderKeys);
  if (version.number > 1) return ofAssets;
  const { id, key, portfolioId } = await db.scenario.findUniqueOrThrow({ where: { id: version.scenarioId } });
  const others = await db.scenario.findMany({ where: { portfolioId, id: { not: id } }, select: { key: true } });
  return [...lookalikeWarnings('scenario key', [key], keysOf(others)), ...ofAssets];
}

/** Of a portfolio that was just created, and of the scenarios that came with it. */
export async function newPortfolioWarnings(context: Context, { id, key, currency }: Portfolio): Promise<string[]> {
  const { db } = context;
  const where = { id: { ...permittedPortfolios(context, 'read'), not: id } };
  const others = await db.portfolio.findMany({ where, select: { key: true } });
  const warnings = [...currencyWarnings(currency), ...lookalikeWarnings('portfolio key', [key], keysOf(others))];
  for (const version of await db.scenarioVersion.findMany({ where: { scenario: { portfolioId: id } } })) {
    warnings.push(...(await newVersionWarnings(db, version)));
  }
  return warnings;
}
