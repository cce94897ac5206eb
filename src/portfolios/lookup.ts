import { authorize, isPermitted, type Context, type Permission } from '../access/index.js';
import { cachedUntilNextEvent } from '../audit/index.js';
import { userError } from '../core/errors.js';
import { rowOfEach } from '../platform/batch-reads.js';
import type { Portfolio, Scenario, ScenarioVersion } from '../platform/database.js';

export interface ScenarioName {
  portfolio: string;
  scenario: string;
}

export type ScenarioInPortfolio = Scenario & { portfolio: Portfolio };

const readPortfolios = cachedUntilNextEvent(
  rowOfEach(
    (db, keys) => db.portfolio.findMany({ where: { key: { in: keys } } }),
    (portfolio) => portfolio.key,
  ),
);

/** Those with these keys that the caller may read. */
export async function readablePortfolios(context: Context, keys: string[]): Promise<Portfolio[]> {
  const found = await readPortfolios(context, [...new Set(keys)]);
  return found.filter((portfolio) => portfolio !== null).filter(({ id }) => isPermitted(context, 'read', id));
}

/** Null also where the caller may not read it, so that its existence stays private. */
export async function readablePortfolio(context: Context, key: string): Promise<Portfolio | null> {
  return (await readablePortfolios(context, [key]))[0] ?? null;
}

export async function findPortfolio(context: Context, key: string, permission: Permission): Promise<Portfolio> {
  const portfolio = await readablePortfolio(context, key);
  if (!portfolio) {
    throw userError('NOT_FOUND', `There is no portfolio "${key}" that you can read; check its key.`, 'portfolio');
  }
  authorize(context, permission, portfolio.id);
  return portfolio;
}

/** An archived scenario can be read, but planning with it is refused unless `allowArchived` is set. */
export async function findScenario(
  context: Context,
  name: ScenarioName,
  permission: Permission,
  { allowArchived = permission !== 'plan' } = {},
): Promise<ScenarioInPortfolio> {
  const portfolio = await findPortfolio(context, name.portfolio, permission);
  const scenario = await context.db.scenario.findUnique({
    where: { portfolioId_key: { portfolioId: portfolio.id, key: name.scenario } },
  });
  if (!scenario) {
    const message = `Portfolio "${portfolio.key}" has no scenario "${name.scenario}"; check its key.`;
    throw userError('NOT_FOUND', message, 'scenario');
  }
  if (scenario.archivedAt && !allowArchived) {
    const message = `Scenario "${scenario.key}" is archived; bring it back with scenarioUnarchive, or fork it.`;
    throw userError('INVALID_STATE', message, 'scenario');
  }
  return { ...scenario, portfolio };
}

/** The head, unless a number is given. */
export async function findVersion(
  { db }: Context,
  scenario: Pick<Scenario, 'id' | 'key'>,
  number?: number | null,
): Promise<ScenarioVersion> {
  const version = await db.scenarioVersion.findFirst({
    where: { scenarioId: scenario.id, number: number ?? undefined },
    orderBy: { number: 'desc' },
  });
  if (version) return version;
  throw userError('NOT_FOUND', `Scenario "${scenario.key}" has no version ${number}; see its versions.`, 'version');
}
