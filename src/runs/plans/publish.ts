import { z } from 'zod';
import type { Context } from '../../access/context.js';
import { recordEvent } from '../../audit/record.js';
import { inWriteTransaction } from '../../audit/transaction.js';
import { userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { parseInput, strictObject, textSchema } from '../../core/validation.js';
import type { Publication, Run, Study } from '../../platform/database.js';
import { describeParameter } from '../dispatch/parameter.js';
import { requestOf } from '../dispatch/request.js';
import { nextSequence } from '../lifecycle/start.js';
import { describeRun, describeWithScenarios, findDispatchRun } from '../lifecycle/state.js';
import { getStudy, variantsOf } from '../studies/study.js';

export const RUN_PUBLISHED = 'run.published';

const publishSchema = strictObject({
  runId: z.string(),
  reason: textSchema(2000).refine((reason) => reason.trim() !== '', 'must say why this plan was chosen'),
});

export function publicationHash(publication: Publication): string {
  const { id, portfolioId, day, number, runId, replacesId, sequence, reason } = publication;
  const { publishedById, publishedByName, publishedAt } = publication;
  return contentHash({
    ...{ id, portfolioId, day, number, runId, replacesId, sequence, reason },
    ...{ publishedById, publishedByName, publishedAt },
  });
}

function obstacleTo(run: Run, study: Study | null): string | undefined {
  const { horizon, parameter } = requestOf(run);
  if (run.status !== 'SUCCEEDED') return `is ${run.status}, and only a run that has succeeded has a plan`;
  if (run.replayOfId !== null) return `is a replay; publish the original, ${run.replayOfId}`;
  if (!horizon.wholeDay) return 'does not cover exactly one local day; start a dispatch for a day';
  if (parameter) return `plans assets that no scenario has (${describeParameter(parameter)}); edit one and dispatch it`;
  if (study && variantsOf(study)[run.studyVariant!]?.strategy)
    return 'is a trial of a strategy; start a dispatch of its own';
  return undefined;
}

/** Makes a run the plan of record for its portfolio and day. Earlier choices stay in the history. */
export function publishRun(context: Context, given: z.input<typeof publishSchema>): Promise<Publication> {
  const { runId, reason } = parseInput(publishSchema, given);
  return inWriteTransaction(context, async (context) => {
    const { db, actor } = context;
    const run = await findDispatchRun(context, runId, 'plan');
    const obstacle = obstacleTo(run, run.studyId === null ? null : await getStudy(context, run.studyId));
    if (obstacle) throw userError('INVALID_STATE', `The ${describeRun(run)} ${obstacle}.`, 'runId');
    const line = { portfolioId: run.portfolioId, day: run.day! };
    const current = await db.publication.findFirst({ where: line, orderBy: { number: 'desc' } });
    if (current?.runId === runId && current.reason === reason && current.publishedById === actor.id) return current;

    const publication = await db.publication.create({
      data: {
        ...{ ...line, runId, reason, number: (current?.number ?? 0) + 1, replacesId: current?.id },
        ...{ publishedById: actor.id, publishedByName: actor.name, publishedAt: context.now() },
        sequence: await nextSequence(db),
      },
    });
    const [name] = await describeWithScenarios(db, [run]);
    await recordEvent(context, {
      action: RUN_PUBLISHED,
      portfolioId: run.portfolioId,
      subjectType: 'Publication',
      subjectId: publication.id,
      summary: `Published ${name} as the plan of record: ${reason}`,
      details: { runId, day: run.day, replacesRunId: current?.runId },
      contentHash: publicationHash(publication),
    });
    return publication;
  });
}
