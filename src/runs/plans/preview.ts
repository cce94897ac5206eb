import type { Context } from '../../access/index.js';
import type { Publication, Run } from '../../platform/database.js';
import { spanOf } from '../../series/index.js';
import { requestOf } from '../dispatch/request.js';
import { displacedFrom, readInForce } from './in-force.js';
import { obstacleTo } from './publish.js';

export interface PublicationPreview {
  obstacle?: string;
  wholeDay: boolean;
  replaces: Publication[];
  warnings: string[];
}

/** What publishing a run would do now. The caller has checked that it may be read. */
export async function previewPublication(context: Context, run: Run): Promise<PublicationPreview> {
  const { db } = context;
  const { horizon, operations } = requestOf(run);
  const { day, wholeDay } = horizon;
  const obstacle = await obstacleTo(context, run);
  if (obstacle) return { obstacle, wholeDay, replaces: [], warnings: [] };

  const inForce = await readInForce(db, run.portfolioId, day);
  const replaces = displacedFrom(inForce, horizon.startMs).filter(({ runId }) => runId !== run.id);
  // Where the day has no plan yet, the last one published shows which scenario is the real plant.
  const usual =
    replaces[0] ??
    (await db.publication.findFirst({ where: { portfolioId: run.portfolioId }, orderBy: { sequence: 'desc' } }));
  const scenarioOf = (id: string) => db.scenario.findFirstOrThrow({ where: { runs: { some: { id } } } });
  const [own, other] = await Promise.all([scenarioOf(run.id), usual && scenarioOf(usual.runId)]);

  const warnings = [];
  if (other && other.id !== own.id) {
    const which = replaces[0] ? 'the plan that it replaces' : 'the plan last published';
    warnings.push(`This run is of another scenario: "${own.name}", where ${which} is of "${other.name}".`);
  }
  if (spanOf(horizon).toMs <= context.now().getTime()) {
    warnings.push(`${day} is over, so this rewrites what is on record for a past day.`);
  }
  if (!wholeDay && !inForce.some(({ runId }) => runId === operations.parentRunId || runId === run.id)) {
    warnings.push('It does not follow on from a plan in force, so its initial state and grid position may differ.');
  }
  return { wholeDay, replaces, warnings };
}
