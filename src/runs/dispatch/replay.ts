import { isDeepStrictEqual } from 'node:util';
import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { parseInput, strictObject } from '../../core/validation.js';
import type { DispatchResult } from '../../dispatch/index.js';
import type { Database, Run } from '../../platform/database.js';
import { z } from 'zod';
import { SEAL_ACTIONS } from '../lifecycle/content.js';
import type { Execution, RunEnding } from '../lifecycle/execution.js';
import { runFields } from '../lifecycle/fields.js';
import { readRecords } from '../lifecycle/records.js';
import { startRun } from '../lifecycle/start.js';
import { describeRun, findDispatchRun } from '../lifecycle/state.js';
import { outputOf, requestOf, type ReplayVerdict } from './request.js';
import { RUNTIME, solveFrozen } from './solve.js';

const replaySchema = strictObject({
  runId: z.string(),
  label: runFields.label,
  idempotencyKey: runFields.idempotencyKey,
});

/** These describe the solving, not the plan. */
const NOT_COMPARED = ['solveMs', 'engineVersion'];

/** Queues a run that solves another's frozen case again. It takes no number, since it is no new plan. */
export async function startReplay(context: Context, given: z.input<typeof replaySchema>): Promise<Run> {
  const input = parseInput(replaySchema, given);
  const original = await findDispatchRun(context, input.runId, 'plan');
  const { portfolioId, scenarioId, versionId, day, method, isBid, asOf, seed } = original;
  const { idempotencyKey, label } = input;
  return startRun(context, { portfolioId, kind: 'DISPATCH', idempotencyKey, input }, async ({ db }) => {
    if ((await db.dispatchFiles.count({ where: { runId: original.id, resultFile: { not: null } } })) === 0) {
      const message = `The ${describeRun(original)} is ${original.status} and has no result to compare a replay with.`;
      throw userError('INVALID_STATE', message, 'runId');
    }
    return {
      scenarioId,
      versionId,
      day,
      method,
      isBid,
      asOf,
      seed,
      label,
      request: requestOf(original),
      replayOfId: original.id,
    };
  });
}

async function matchesItsSeal(db: Database, id: string): Promise<boolean> {
  const [stored] = await readRecords(db, [id]);
  const where = {
    subjectId: id,
    action: { in: Object.values(SEAL_ACTIONS) },
    contentHash: contentHash(stored!.record),
  };
  return (await db.auditEvent.count({ where })) > 0;
}

async function reasonForDifference(db: Database, original: Run, replay: Run): Promise<string> {
  if (original.engineVersion !== replay.engineVersion) {
    return `The run was solved by engine version ${original.engineVersion}, and the replay by version ${replay.engineVersion}.`;
  }
  if (!(await matchesItsSeal(db, original.id))) {
    return 'The stored run no longer matches its hash in the audit log, so it has been altered; see auditVerification.';
  }
  const runtime = outputOf(original)?.runtime;
  return runtime === RUNTIME
    ? 'The case, settings and software are the same, so this is a fault in Windlass.'
    : `The run was solved on ${runtime}, and the replay on ${RUNTIME}, whose arithmetic may differ in the last digit.`;
}

function differingFields(first: DispatchResult, second: DispatchResult | undefined): string[] {
  const [before, after] = [new Map(Object.entries(first)), new Map(Object.entries(second ?? {}))];
  return [...new Set([...before.keys(), ...after.keys()])].filter(
    (field) => !NOT_COMPARED.includes(field) && !isDeepStrictEqual(before.get(field), after.get(field)),
  );
}

export async function executeReplay(execution: Execution, originalId: string): Promise<RunEnding> {
  const { db } = execution.context;
  const { run: original, ...files } = await db.dispatchFiles.findUniqueOrThrow({
    where: { runId: originalId },
    include: { run: true },
  });
  const first = JSON.parse(files.resultFile!) as DispatchResult;
  // Stopping at the same count of steps, not after the same time, makes the speed of the machine irrelevant.
  const solve = await solveFrozen(execution, files, first.replay);
  const differences = differingFields(first, solve.result);
  const identical = differences.length === 0;
  const reason = identical ? null : await reasonForDifference(db, original, execution.run);
  const replay: ReplayVerdict = { identical, differences, reason };
  return { ...solve, output: { ...solve.output, replay } };
}
