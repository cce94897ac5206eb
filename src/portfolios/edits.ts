import { z } from 'zod';
import type { Context } from '../access/index.js';
import { inWriteTransaction } from '../audit/index.js';
import { parseInput, strictObject } from '../core/validation.js';
import { applyAssetChanges, assetChangesShape } from './assets/changes.js';
import { readAssets } from './assets/read.js';
import { commitVersion, expectedHead } from './commit.js';
import { findScenario, findVersion } from './lookup.js';
import { messageSchema, scenarioNameShape } from './scenarios.js';

export const editShape = { ...scenarioNameShape, expectedVersion: z.int(), message: messageSchema.optional() };

const updateSchema = strictObject({ ...editShape, message: messageSchema, ...assetChangesShape });
const revertSchema = strictObject({ ...editShape, version: z.int() });

export async function updateScenario(context: Context, rawInput: unknown) {
  const input = parseInput(updateSchema, rawInput);
  return inWriteTransaction(context, async (context) => {
    const scenario = await findScenario(context, input, 'plan');
    const parent = await expectedHead(context, scenario, input.expectedVersion);
    const assets = applyAssetChanges(await readAssets(context.db, parent), input);
    return { scenario, version: await commitVersion(context, scenario, { parent, assets, message: input.message }) };
  });
}

/** Adds a version equal to an earlier one. A merge that is reverted can be taken up again. */
export async function revertScenario(context: Context, rawInput: unknown) {
  const input = parseInput(revertSchema, rawInput);
  return inWriteTransaction(context, async (context) => {
    const scenario = await findScenario(context, input, 'plan');
    const parent = await expectedHead(context, scenario, input.expectedVersion);
    const source = await findVersion(context, scenario, input.version);
    const version = await commitVersion(context, scenario, {
      parent,
      source,
      upstream: (await context.db.scenarioVersion.findUnique({ where: { id: source.id } }).upstream()) ?? undefined,
      assets: await readAssets(context.db, source),
      message: input.message ?? `Revert to version ${source.number}`,
    });
    return { scenario, version };
  });
}
