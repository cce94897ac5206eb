import { z } from 'zod';
import type { Context } from '../access/index.js';
import { inWriteTransaction } from '../audit/index.js';
import { UserError, userError, type Problem } from '../core/errors.js';
import { keySchema, parseInput, strictObject } from '../core/validation.js';
import { checkAssets } from './assets/changes.js';
import { MERGE_SIDES, mergeAssets, type MergeConflict } from './assets/merge.js';
import { readAssetsOfVersions } from './assets/read.js';
import { commitVersion, expectedHead } from './commit.js';
import { editShape } from './edits.js';
import { findScenario, findVersion } from './lookup.js';

const resolutionSchema = strictObject({ asset: keySchema, field: z.string().optional(), keep: z.enum(MERGE_SIDES) });
const mergeSchema = strictObject({
  ...editShape,
  parentVersion: z.int().optional(),
  resolutions: z.array(resolutionSchema).default([]),
});

function conflictProblem({ asset, field, fork, parent }: MergeConflict): Problem {
  const show = (value: unknown) => (value === undefined ? 'removed it' : `has ${JSON.stringify(value)}`);
  return {
    code: 'MERGE_CONFLICT',
    field: field === null ? asset : `${asset}.${field}`,
    message:
      `${field ?? 'The whole'} of "${asset}": the fork ${show(fork)} and its parent ${show(parent)}. ` +
      'Say in resolutions which to keep.',
  };
}

/** A fork takes up what its parent scenario changed since the fork, or since the last merge. */
export async function mergeFromParent(context: Context, rawInput: unknown) {
  const input = parseInput(mergeSchema, rawInput);
  return inWriteTransaction(context, async (context) => {
    const scenario = await findScenario(context, input, 'plan');
    const head = await expectedHead(context, scenario, input.expectedVersion);
    if (head.upstreamId === null) {
      throw userError('INVALID_STATE', `Scenario "${scenario.key}" is not a fork, so it has no parent.`, 'scenario');
    }
    const taken = await context.db.scenarioVersion.findUniqueOrThrow({
      where: { id: head.upstreamId },
      include: { scenario: true },
    });
    const upstream = await findVersion(context, taken.scenario, input.parentVersion);
    if (upstream.number <= taken.number) return { scenario, version: head };

    const [base, fork, parent] = await readAssetsOfVersions(context.db, [taken, head, upstream]);
    const problems: Problem[] = [];
    const merged = mergeAssets({ base: base!, fork: fork!, parent: parent! }, (conflict) => {
      const chosen = input.resolutions.find(
        ({ asset, field = null }) => asset === conflict.asset && field === conflict.field,
      );
      if (!chosen) problems.push(conflictProblem(conflict));
      return chosen?.keep ?? 'FORK';
    });
    if (problems.length > 0) throw new UserError(problems);

    const message = input.message ?? `Take up "${taken.scenario.key}" at version ${upstream.number}`;
    const version = await commitVersion(context, scenario, {
      parent: head,
      upstream,
      assets: checkAssets(merged),
      message,
    });
    return { scenario, version };
  });
}
