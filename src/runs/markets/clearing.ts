import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { inWriteTransaction, recordEvent, type ContentCheck } from '../../audit/index.js';
import { userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { formatInstant } from '../../core/time.js';
import { parseInput, strictObject, textSchema } from '../../core/validation.js';
import { clearBids } from '../../dispatch/index.js';
import { emitEvent } from '../../events/index.js';
import type { Clearing, Database, Run } from '../../platform/database.js';
import { LIMITS } from '../../platform/limits.js';
import { currentClearing, describeClearing, outcomeOf, type ClearingOutcome } from '../dispatch/after-auction.js';
import { gateOf } from '../dispatch/before-auction.js';
import { requestOf } from '../dispatch/request.js';
import { nextSequence } from '../lifecycle/start.js';
import { describeRun, findDispatchRun } from '../lifecycle/state.js';
import { readInForce } from '../plans/in-force.js';
import { readClearingPrices } from './clearing-prices.js';
import { readBid } from './curves.js';

const CLEARED = 'clearing.recorded';

const clearingSchema = strictObject({
  bidRunId: z.string(),
  prices: z.array(z.number().min(-1e9).max(1e9)).max(LIMITS.periods).optional(),
  reason: textSchema(2000)
    .refine((reason) => reason.trim() !== '', 'must say why the clearing is corrected')
    .optional(),
});

function clearingHash(clearing: Clearing): string {
  const { id, portfolioId, day, number, bidRunId, outcome, seriesKey, reason, warnings, sequence } = clearing;
  const { recordedById, recordedByName, recordedAt } = clearing;
  return contentHash({
    ...{ id, portfolioId, day, number, bidRunId, outcome, seriesKey, reason, warnings, sequence },
    ...{ recordedById, recordedByName, recordedAt },
  });
}

export const clearingCheck: ContentCheck = {
  action: CLEARED,
  table: 'Clearing',
  recompute: async (db, ids) =>
    (await db.clearing.findMany({ where: { id: { in: ids } } })).map((clearing) => ({
      id: clearing.id,
      contentHash: clearingHash(clearing),
      label: `${describeClearing(clearing)} (${clearing.id})`,
    })),
};

async function warningsOnOrder(db: Database, bid: Run, gate: Date, now: Date): Promise<string[]> {
  const { portfolioId, day, startSequence } = bid;
  const later = await db.run.findFirst({
    where: {
      portfolioId,
      day,
      isBid: true,
      status: 'SUCCEEDED',
      replayOfId: null,
      startSequence: { gt: startSequence },
    },
    orderBy: { startSequence: 'desc' },
  });
  const warnings = [];
  if (now < gate) warnings.push(`It was recorded before the gate closes, at ${formatInstant(gate)}.`);
  if (later)
    warnings.push(`There is a later bid, ${later.id}. If that one went to the exchange, correct this clearing.`);
  if ((await readInForce(db, portfolioId, day!)).length > 0) {
    warnings.push(
      'A plan was in force already, on another position. Dispatch the day on this clearing and publish that.',
    );
  }
  return warnings;
}

async function announce(context: Context, clearing: Clearing, bid: Run, scenario: string, corrected: Clearing | null) {
  const { id, portfolioId, day, bidRunId, reason } = clearing;
  const summary =
    `Recorded ${describeClearing(clearing)} for ${describeRun(bid)} in scenario "${scenario}"` +
    (corrected ? `, as a correction: ${reason}` : '.');
  const details = { bidRunId, day, correctsClearingId: corrected?.id };
  const subject = { subjectType: 'Clearing', subjectId: id, contentHash: clearingHash(clearing) };
  await recordEvent(context, { action: CLEARED, portfolioId, ...subject, summary, details });
  await emitEvent(context, {
    type: CLEARED,
    portfolioId,
    text: summary,
    data: { clearingId: id, scenario, ...details },
  });
}

/** Fixes the position of a portfolio's day. The same again changes nothing; anything else takes a reason. */
export function recordClearing(context: Context, given: z.input<typeof clearingSchema>): Promise<Clearing> {
  const { bidRunId, prices: givenPrices, reason } = parseInput(clearingSchema, given);
  return inWriteTransaction(context, async (context) => {
    const { db, actor } = context;
    const bid = await findDispatchRun(context, bidRunId, 'plan', 'bidRunId');
    if (bid.replayOfId !== null) {
      throw userError('INVALID_INPUT', `bidRunId: this is a replay; name the original, ${bid.replayOfId}.`, 'bidRunId');
    }
    const { pricePoints, bids } = await readBid(db, bid, 'bidRunId');
    const { horizon, operations } = requestOf(bid);
    const { day, startMs, stepMinutes, periods } = horizon;
    const { key, portfolio } = await db.scenario.findUniqueOrThrow({
      where: { id: bid.scenarioId! },
      include: { portfolio: true },
    });
    const gate = gateOf(day, operations.beforeAuction!, portfolio.timeZone);
    const { prices, seriesKey, warnings } = await readClearingPrices(context, bid, givenPrices, gate);
    const positionMw = clearBids(pricePoints, bids, prices);
    const outcome = JSON.stringify({ startMs, stepMinutes, periods, prices, positionMw } satisfies ClearingOutcome);

    const current = await currentClearing(db, bid.portfolioId, day);
    if (current?.bidRunId === bid.id && isDeepStrictEqual(outcomeOf(current), outcomeOf({ outcome }))) return current;
    if (current && reason === undefined) {
      const how = current.bidRunId === bid.id ? 'at other prices' : `for another bid, ${current.bidRunId}`;
      throw userError(
        'INVALID_STATE',
        `reason: ${day} has cleared already, ${how}. To correct that, say why.`,
        'reason',
      );
    }
    const clearing = await db.clearing.create({
      data: {
        ...{ portfolioId: portfolio.id, day, number: (current?.number ?? 0) + 1, bidRunId, outcome, seriesKey, reason },
        ...{ recordedById: actor.id, recordedByName: actor.name.toWellFormed(), recordedAt: context.now() },
        warnings: [...warnings, ...(await warningsOnOrder(db, bid, gate, context.now()))],
        sequence: await nextSequence(db),
      },
    });
    await announce(context, clearing, bid, key, current);
    return clearing;
  });
}
