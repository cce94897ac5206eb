import type { Context } from '../../access/index.js';
import { emitEvent } from '../../events/index.js';
import type { Run } from '../../platform/database.js';
import { UNFINISHED } from './state.js';

async function emitAbout(context: Context, run: Run, text: string): Promise<void> {
  const { id: runId, portfolioId, scenarioId, kind, day, studyId, errorCode } = run;
  const scenario = scenarioId === null ? null : await context.db.scenario.findUnique({ where: { id: scenarioId } });
  const data = { runId, kind, scenario: scenario?.key ?? null, day, studyId, code: errorCode ?? undefined };
  await emitEvent(context, { type: errorCode === null ? 'run.succeeded' : 'run.failed', portfolioId, text, data });
}

/** Tells that a run has succeeded or failed. A study may have thousands, so it tells once, when its last one ends. */
export async function emitEnding(context: Context, run: Run, name: string): Promise<void> {
  const { db } = context;
  const { studyId, errorMessage } = run;
  if (studyId === null) {
    return emitAbout(context, run, `The ${name} ${errorMessage === null ? 'succeeded.' : `failed: ${errorMessage}`}`);
  }
  if (await db.run.findFirst({ where: { studyId, status: { in: UNFINISHED } }, select: { id: true } })) return;
  const failed = await db.run.findFirst({ where: { studyId, status: 'FAILED' }, orderBy: { startSequence: 'asc' } });
  const succeeded = await db.run.count({ where: { studyId, status: 'SUCCEEDED' } });
  const tally = `A study ended: ${succeeded} of its ${await db.run.count({ where: { studyId } })} runs succeeded.`;
  await emitAbout(context, failed ?? run, failed ? `${tally} The first failure: ${failed.errorMessage}` : tally);
}
