import type { Context } from '../access/index.js';
import { dayBounds } from '../core/days.js';
import type { Clearing, Database } from '../platform/database.js';
import { readAssets } from '../portfolios/index.js';
import {
  actualSeriesOf,
  auctionPriceOf,
  currentClearing,
  describeClearing,
  recordClearing,
  requestOf,
} from '../runs/index.js';
import { lackingSeries } from './inputs.js';
import type { Step, Task } from './step.js';

/** The routine's bid for a task's day, however far it has got. */
export function bidTaskOf(db: Database, { scenarioId, day }: Task) {
  return db.routineTask.findFirst({
    where: { scenarioId, day, step: 'BID', status: { not: 'CANCELLED' } },
    orderBy: { id: 'desc' },
    include: { run: { include: { version: true } } },
  });
}

const clearingOn = (db: Database, { day, routine }: Task) => currentClearing(db, routine.scenario.portfolioId, day);

/** The series of prices, while the routine's bid waits for it. */
export async function lackingPrices({ db, now }: Context, task: Task): Promise<string[]> {
  const bid = await bidTaskOf(db, task);
  if (bid?.status !== 'DONE' || (await clearingOn(db, task))) return [];
  const run = bid.run!;
  const key = actualSeriesOf(auctionPriceOf(await readAssets(db, run.version!))!);
  return lackingSeries(db, run.portfolioId, [key], requestOf(run).horizon, now());
}

/** The day's clearing. One that a person recorded stands; otherwise the routine's bid clears at the series' prices. */
export async function obtainClearing(context: Context, task: Task): Promise<Clearing | null> {
  const current = await clearingOn(context.db, task);
  const bid = await bidTaskOf(context.db, task);
  return !current && bid?.status === 'DONE' ? recordClearing(context, { bidRunId: bid.runId! }) : current;
}

export const clearing: Step = {
  describe: ({ day }) => `the clearing of ${day}`,

  lacking: lackingPrices,

  async start(context, task) {
    const recorded = (await obtainClearing(context, task))!;
    return {
      note: [`${recorded.recordedByName} recorded ${describeClearing(recorded)}.`, ...recorded.warnings].join(' '),
    };
  },

  publishes: () => false,

  staleAtMs: ({ day, routine }) => dayBounds(day, routine.scenario.portfolio.timeZone).endMs,

  aftermath: 'Or record the clearing by hand. Run now then plans the day on it.',

  miss: (_, { day }) =>
    Promise.resolve({ type: 'clearing.missed', words: `has no clearing for ${day}, so the position is unknown` }),
};
