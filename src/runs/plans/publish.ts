import { DateTime } from 'luxon';
import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { inWriteTransaction, recordEvent } from '../../audit/index.js';
import { dayBounds } from '../../core/days.js';
import { userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { parseInput, strictObject, textSchema } from '../../core/validation.js';
import { emitEvent } from '../../events/index.js';
import type { Publication, Run } from '../../platform/database.js';
import { hasWritesAfter, spanOf } from '../../series/index.js';
import { describeDeparture } from '../dispatch/after-auction.js';
import { describeParameter } from '../dispatch/parameter.js';
import { requestOf } from '../dispatch/request.js';
import { nextSequence } from '../lifecycle/start.js';
import { describeRun, findDispatchRun } from '../lifecycle/state.js';
import { queueRestOfMonth } from '../settlement/queue.js';
import { getStudy, variantsOf } from '../studies/study.js';
import { displacedFrom, planOfRecord, readPublications, stillInForce } from './in-force.js';
import { queueInputCheck } from './input-notices.js';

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
    ...(publication.startsAt && { startsAt: publication.startsAt }),
  });
}

/** Why a run cannot be published, as a sentence; undefined if it can. */
export async function obstacleTo(context: Context, run: Run): Promise<string | undefined> {
  const { horizon, parameter, operations } = requestOf(run);
  const because = (reason: string) => `The ${describeRun(run)} ${reason}.`;
  if (run.isBid) return because('is no plan; record its clearing, and dispatch the day on that');
  if (run.status !== 'SUCCEEDED') return because(`is ${run.status}, and only a run that has succeeded has a plan`);
  if (run.replayOfId !== null) return because(`is a replay; publish the original, ${run.replayOfId}`);
  const { timeZone } = await context.db.portfolio.findUniqueOrThrow({ where: { id: run.portfolioId } });
  if (spanOf(horizon).toMs !== dayBounds(horizon.day, timeZone).endMs) {
    return because('covers neither one local day nor the rest of one; dispatch a day, or re-dispatch its plan');
  }
  if (parameter) {
    return because(`plans assets that no scenario has (${describeParameter(parameter)}); edit one and dispatch it`);
  }
  const departure = horizon.wholeDay && (await describeDeparture(context.db, run, operations.clearing));
  if (departure) return because(departure);
  const study = run.studyId === null ? null : await getStudy(context, run.studyId);
  const isTrial = study && variantsOf(study)[run.studyVariant!]?.strategy;
  return isTrial ? because('is a trial of a strategy; start a dispatch of its own') : undefined;
}

async function announce(context: Context, publication: Publication, run: Run, replacesRunId: string | undefined) {
  const { db } = context;
  const { id, portfolioId, runId, day, startsAt, reason } = publication;
  const { key: scenario, portfolio } = await db.scenario.findUniqueOrThrow({
    where: { id: run.scenarioId! },
    include: { portfolio: true },
  });
  const from = startsAt && DateTime.fromJSDate(startsAt, { zone: portfolio.timeZone }).toFormat('HH:mm');
  const role = from ? `the plan from ${from} on` : 'the plan of record';
  const summary = `Published ${describeRun(run)} in scenario "${scenario}" as ${role}: ${reason}`;
  await recordEvent(context, {
    action: RUN_PUBLISHED,
    portfolioId,
    subjectType: 'Publication',
    subjectId: id,
    summary,
    details: { runId, day, replacesRunId, startsAt: startsAt?.toISOString() },
    contentHash: publicationHash(publication),
  });
  const { fromMs, toMs } = spanOf(requestOf(run).horizon);
  const data = { runId, publicationId: id, scenario, day, start: new Date(fromMs), end: new Date(toMs), replacesRunId };
  await emitEvent(context, { type: 'plan.published', portfolioId, text: summary, data });
  if (await hasWritesAfter(db, portfolioId, run.startSequence)) await queueInputCheck(db, publication);
}

/**
 * Puts a run in force. That of a whole day becomes the plan of record; one for the rest of a day leaves the plan of
 * record as it is. Earlier choices stay in the history.
 */
export function publishRun(context: Context, given: z.input<typeof publishSchema>): Promise<Publication> {
  const { runId, reason } = parseInput(publishSchema, given);
  return inWriteTransaction(context, async (context) => {
    const { db, actor } = context;
    const run = await findDispatchRun(context, runId, 'plan');
    const obstacle = await obstacleTo(context, run);
    if (obstacle) throw userError('INVALID_STATE', obstacle, 'runId');
    const { day, wholeDay, startMs } = requestOf(run).horizon;
    const earlier = await readPublications(db, run.portfolioId, day);
    const [last] = earlier;
    if (last?.runId === runId && last.reason === reason && last.publishedById === actor.id) return last;

    const replaced = wholeDay ? planOfRecord(earlier) : displacedFrom(stillInForce(earlier), startMs)[0];
    const publication = await db.publication.create({
      data: {
        ...{ portfolioId: run.portfolioId, day, runId, reason, number: (last?.number ?? 0) + 1 },
        ...(wholeDay ? { replacesId: replaced?.id } : { startsAt: new Date(startMs) }),
        ...{ publishedById: actor.id, publishedByName: actor.name, publishedAt: context.now() },
        sequence: await nextSequence(db),
      },
    });
    await announce(context, publication, run, replaced?.runId);
    if (wholeDay) await queueRestOfMonth(db, run);
    return publication;
  });
}
