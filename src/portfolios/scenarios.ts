import { z } from 'zod';
import type { Context } from '../access/index.js';
import { inWriteTransaction, recordEvent } from '../audit/index.js';
import { userError } from '../core/errors.js';
import { keySchema, parseInput, strictObject, textSchema } from '../core/validation.js';
import type { Portfolio, Scenario } from '../platform/database.js';
import { applyAssetChanges, assetChangesShape } from './assets/changes.js';
import { NO_ASSETS } from './assets/entries.js';
import { readAssets } from './assets/read.js';
import { nameSchema } from './assets/schema.js';
import { commitVersion } from './commit.js';
import { findPortfolio, findScenario, findVersion, type ScenarioInPortfolio } from './lookup.js';

export const messageSchema = textSchema(2000).regex(/\S/, 'must say what changed and why');
export const scenarioNameShape = { portfolio: keySchema, scenario: keySchema };

export const newScenarioShape = { key: keySchema, name: nameSchema.optional(), message: messageSchema.optional() };
const createSchema = strictObject({ portfolio: keySchema, ...newScenarioShape, assets: assetChangesShape.assets });
const forkSchema = strictObject({
  ...scenarioNameShape,
  version: z.int().optional(),
  ...newScenarioShape,
  ...assetChangesShape,
});

function recordScenarioEvent(context: Context, scenario: Scenario, verb: string) {
  return recordEvent(context, {
    action: `scenario.${verb}`,
    portfolioId: scenario.portfolioId,
    subjectType: 'Scenario',
    subjectId: scenario.id,
    summary: `${verb[0]!.toUpperCase()}${verb.slice(1)} scenario "${scenario.key}"`,
    details: { key: scenario.key, name: scenario.name, archivedAt: scenario.archivedAt },
  });
}

/** A scenario that still needs its first version. Call inside the write transaction. */
export async function addScenario(
  context: Context,
  portfolio: Portfolio,
  { key, name = key }: { key: string; name?: string },
  verb: 'created' | 'forked',
): Promise<ScenarioInPortfolio> {
  const portfolioId = portfolio.id;
  if (await context.db.scenario.count({ where: { portfolioId, key } })) {
    const message = `Portfolio "${portfolio.key}" already has a scenario "${key}"; choose another key.`;
    throw userError('ALREADY_EXISTS', message, 'key');
  }
  const scenario = await context.db.scenario.create({ data: { portfolioId, key, name, createdAt: context.now() } });
  await recordScenarioEvent(context, scenario, verb);
  return { ...scenario, portfolio };
}

export async function createScenario(context: Context, rawInput: unknown) {
  const input = parseInput(createSchema, rawInput);
  return inWriteTransaction(context, async (context) => {
    const portfolio = await findPortfolio(context, input.portfolio, 'plan');
    const assets = applyAssetChanges(NO_ASSETS, input);
    const scenario = await addScenario(context, portfolio, input, 'created');
    const message = input.message ?? 'First version';
    return { scenario, version: await commitVersion(context, scenario, { parent: null, assets, message }) };
  });
}

export async function forkScenario(context: Context, rawInput: unknown) {
  const input = parseInput(forkSchema, rawInput);
  return inWriteTransaction(context, async (context) => {
    const origin = await findScenario(context, input, 'plan', { allowArchived: true });
    const parent = await findVersion(context, origin, input.version);
    const assets = applyAssetChanges(await readAssets(context.db, parent), input);
    const scenario = await addScenario(context, origin.portfolio, input, 'forked');
    const message = input.message ?? `Fork of "${origin.key}" at version ${parent.number}`;
    return { scenario, version: await commitVersion(context, scenario, { parent, upstream: parent, assets, message }) };
  });
}

export async function renameScenario(context: Context, rawInput: unknown): Promise<Scenario> {
  const input = parseInput(strictObject({ ...scenarioNameShape, name: nameSchema }), rawInput);
  return inWriteTransaction(context, async (context) => {
    const found = await findScenario(context, input, 'plan');
    if (found.name === input.name) return found;
    const scenario = await context.db.scenario.update({ where: { id: found.id }, data: { name: input.name } });
    await recordScenarioEvent(context, scenario, 'renamed');
    return scenario;
  });
}

export async function setScenarioArchived(context: Context, rawInput: unknown, archived: boolean): Promise<Scenario> {
  const input = parseInput(strictObject(scenarioNameShape), rawInput);
  return inWriteTransaction(context, async (context) => {
    const found = await findScenario(context, input, 'plan', { allowArchived: true });
    if (archived === (found.archivedAt !== null)) return found;
    const archivedAt = archived ? context.now() : null;
    const scenario = await context.db.scenario.update({ where: { id: found.id }, data: { archivedAt } });
    await recordScenarioEvent(context, scenario, archived ? 'archived' : 'unarchived');
    return scenario;
  });
}
