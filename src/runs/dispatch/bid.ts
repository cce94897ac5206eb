import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { formatInstant } from '../../core/time.js';
import { parseInput, strictObject } from '../../core/validation.js';
import { biddingOptionsSchema } from '../../dispatch/index.js';
import { emitEvent } from '../../events/index.js';
import type { Run } from '../../platform/database.js';
import type { Execution } from '../lifecycle/execution.js';
import { describeRun } from '../lifecycle/state.js';
import { beforeAuctionSchema, gateOf } from './before-auction.js';
import { uncertaintySchema } from './operation-options.js';
import { requestOf } from './request.js';
import { startDispatch, type DispatchInput } from './start.js';

/** How to bid, whatever the day. A routine keeps it too. */
export const bidShape = {
  ...beforeAuctionSchema.shape,
  ...biddingOptionsSchema.shape,
  uncertainty: uncertaintySchema.prefault({}),
};

/** Whether price points fit their step, and the like, is the engine's to say. */
export const bidSchema = <Shape extends z.ZodRawShape>(further: Shape) =>
  strictObject({ ...bidShape, ...further }).superRefine((given, context) => {
    for (const issue of biddingOptionsSchema.safeParse(splitBid(given).bidding).error?.issues ?? []) {
      context.addIssue({ code: 'custom', path: issue.path, message: issue.message });
    }
  });

type BidSettings = z.input<z.ZodObject<typeof bidShape>>;

/** The options of a dispatch that make it a bid. */
export function splitBid<Given extends object>(given: Given) {
  const entries = Object.entries(given);
  const part = (shape: object) => Object.fromEntries(entries.filter(([name]) => name in shape));
  const rest = entries.filter(([name]) => !(name in bidShape) || name === 'uncertainty');
  return {
    ...(Object.fromEntries(rest) as Omit<Given, Exclude<keyof BidSettings, 'uncertainty'>>),
    beforeAuction: part(beforeAuctionSchema.shape),
    bidding: part(biddingOptionsSchema.shape),
  };
}

type NotForBids = 'start' | 'periods' | 'positionMw' | 'clearingId' | 'beforeAuction' | 'bidding' | 'trial';

/** Queues a dispatch that forecasts its day's prices too, and chooses a curve for each period. */
export function startBid(context: Context, given: Omit<DispatchInput, NotForBids> & BidSettings): Promise<Run> {
  const own = Object.fromEntries(Object.entries(given).filter(([name]) => name in bidShape));
  return startDispatch(context, splitBid({ ...given, ...parseInput(bidSchema({}), own) }));
}

/** Returns the step that tells of a bid, in the transaction that stores it. */
export async function announceBid({ context: { db }, run }: Execution) {
  const { id: runId, portfolioId, day } = run;
  const { key: scenario, portfolio } = await db.scenario.findUniqueOrThrow({
    where: { id: run.scenarioId! },
    include: { portfolio: true },
  });
  const gateClosesAt = gateOf(day!, requestOf(run).operations.beforeAuction!, portfolio.timeZone);
  return async (context: Context) => {
    // Whoever passes bids on to an exchange must not be sent those of an auction that is over.
    if (context.now() >= gateClosesAt) return;
    const text = `The curves of ${describeRun(run)} in scenario "${scenario}" are ready. The gate closes at ${formatInstant(gateClosesAt)}.`;
    await emitEvent(context, { type: 'bid.prepared', portfolioId, text, data: { runId, scenario, day, gateClosesAt } });
  };
}
