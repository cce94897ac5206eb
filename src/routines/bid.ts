import { checkAuctionPrice, gateOf, startBid, withPriceForecast } from '../runs/index.js';
import { needsOf, planBefore } from './day-ahead.js';
import { biddingOf, settingsOf } from './definition.js';
import { lackingInputs } from './inputs.js';
import { deadlineOf } from './open.js';
import { nameOf, type Step, type Task } from './step.js';

const gateOfTask = ({ day, routine }: Task) => gateOf(day, biddingOf(routine)!, routine.scenario.portfolio.timeZone);

export const bid: Step = {
  describe: ({ day }) => `the bid for ${day}`,

  async lacking(context, task) {
    const needs = await needsOf(context, task);
    checkAuctionPrice(needs.assets);
    return lackingInputs(
      context.db,
      { ...needs, assets: withPriceForecast(needs.assets, biddingOf(task.routine)!) },
      context.now(),
    );
  },

  async start(context, task) {
    const { localTime, ...bidding } = biddingOf(task.routine)!;
    const parentRunId = (await planBefore(context.db, task))?.id;
    return {
      run: await startBid(context, {
        ...settingsOf(task.routine),
        ...bidding,
        ...nameOf(task),
        day: task.day,
        parentRunId,
      }),
    };
  },

  publishes: () => false,

  staleAtMs: (task) => gateOfTask(task).getTime(),

  tooLate: 'The gate closed before a worker had the curves ready.',

  aftermath: 'Unless a clearing is recorded by hand, the day is planned with nothing traded.',

  miss: (_, { day }) => Promise.resolve({ type: 'bid.missed', words: `has no bid for ${day}` }),

  onDone({ db, now }, task) {
    const { scenarioId, day, routine } = task;
    const dueAt = gateOfTask(task);
    const deadlineAt = deadlineOf(routine, day, now());
    return db.routineTask.create({
      data: { scenarioId, step: 'CLEARING', day, dueAt, deadlineAt, status: 'WAITING', nextTryAt: dueAt },
    });
  },
};
