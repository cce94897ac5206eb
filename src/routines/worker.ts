// Tasks are rows and not jobs: they follow the context's clock, and any worker takes up what another has left.
import { trustedActor, type Context } from '../access/index.js';
import { inWriteTransaction, latestEvent } from '../audit/index.js';
import { UserError, type Problem } from '../core/errors.js';
import { MINUTE_MS } from '../core/time.js';
import { isDatabaseUnavailable } from '../platform/database-errors.js';
import type { Prisma } from '../platform/database.js';
import { logger } from '../platform/logger.js';
import type { PeriodicTask } from '../platform/queue/jobs.js';
import { UNFINISHED } from '../runs/index.js';
import { hasWritesAfter } from '../series/index.js';
import { conclude, fire, isStale } from './advance.js';
import { fail, isPastDeadline } from './failure.js';
import { openBid, openIntraday, openNextDay } from './open.js';
import { ROUTINE_ACTOR_ID, WITH_OWNERS, type OwnedRoutine, type Task } from './step.js';
import { STEPS } from './steps.js';

const ACTOR = trustedActor(ROUTINE_ACTOR_ID, 'Daily routine');
const FAULT: Problem = { code: 'INTERNAL', message: "A fault in Windlass; the worker's log has the details." };
const include = { routine: { include: WITH_OWNERS } };

/** Writers take turns, so of all the workers that saw a task in some state, only the first still finds it so. */
function withTask(context: Context, seen: Task, move: (context: Context, task: Task) => Promise<unknown>) {
  const { id, status, tries, nextTryAt } = seen;
  return inWriteTransaction(context, async (context) => {
    const task = await context.db.routineTask.findFirst({ where: { id, status, tries, nextTryAt }, include });
    if (task) await move(context, task);
  });
}

/** A fault in one routine holds up no other. */
async function survive(scenarioId: string, work: Promise<unknown>): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (err) {
    if (isDatabaseUnavailable(err)) throw err;
    logger.error({ err, scenario: scenarioId }, 'A routine met a fault');
    return false;
  }
}

async function forEachTask(
  context: Context,
  where: Prisma.RoutineTaskWhereInput,
  work: (task: Task) => Promise<unknown>,
) {
  for (const seen of await context.db.routineTask.findMany({
    where,
    include,
    orderBy: [{ day: 'asc' }, { id: 'asc' }],
  })) {
    if (await survive(seen.scenarioId, work(seen))) continue;
    const now = context.now();
    // A fault is no verdict on the day, so even a routine without a deadline tries again.
    const givesUp = seen.deadlineAt ? seen.deadlineAt <= now : isStale(seen, now);
    await survive(
      seen.scenarioId,
      withTask(context, seen, (context, task) => fail(context, task, FAULT, givesUp)),
    );
  }
}

async function forEachRoutine(
  context: Context,
  due: Prisma.RoutineWhereInput,
  open: (context: Context, routine: OwnedRoutine) => Promise<void>,
) {
  const where = { enabled: true, ...due };
  for (const { scenarioId } of await context.db.routine.findMany({ where })) {
    const opening = inWriteTransaction(context, async (context) => {
      const routine = await context.db.routine.findFirst({ where: { scenarioId, ...where }, include: WITH_OWNERS });
      if (routine) await open(context, routine);
    });
    await survive(scenarioId, opening);
  }
}

/** A plan starts from the one before, so a routine has one run of each step at a time. */
async function isBusy({ db }: Context, { scenarioId, step }: Task): Promise<boolean> {
  return (await db.routineTask.count({ where: { scenarioId, step, status: 'RUNNING' } })) > 0;
}

/** What is wrong other than late data is for the try itself to report. */
function lackingSeries(context: Context, task: Task): Promise<string[]> {
  return STEPS[task.step].lacking(context, task).catch((error: unknown) => {
    if (error instanceof UserError) return [];
    throw error;
  });
}

async function fireOrWait(context: Context, seen: Task): Promise<void> {
  const { db } = context;
  const now = context.now();
  const { key: scenario, portfolio } = seen.routine.scenario;
  const isDue = seen.nextTryAt! <= now || (await hasWritesAfter(db, portfolio.id, seen.checkedSequence!));
  if (!isDue || (await isBusy(context, seen))) return;
  const checkedSequence = (await latestEvent(db))!.sequence;
  const waitingFor = isPastDeadline(seen, now) ? [] : await lackingSeries(context, seen);
  if (waitingFor.length === 0) {
    return withTask(context, seen, async (context, task) => (await isBusy(context, task)) || fire(context, task));
  }
  // Values may also become known without a write, and the scenario may change.
  const nextTryAt = new Date(Math.min(now.getTime() + MINUTE_MS, seen.deadlineAt!.getTime()));
  const where = { id: seen.id, status: seen.status, nextTryAt: seen.nextTryAt };
  await db.routineTask.updateMany({ where, data: { waitingFor, checkedSequence, nextTryAt } });
  if (seen.waitingFor.length === 0) {
    logger.info({ portfolio: portfolio.key, scenario, day: seen.day, series: waitingFor }, 'A routine waits for data');
  }
}

/** Moves each routine on. After downtime, later calls work through the other days in order. */
export async function advanceRoutines(worker: Context): Promise<void> {
  const context = { ...worker, actor: ACTOR };
  const passed = { lte: context.now() };
  await forEachTask(context, { status: 'RUNNING', run: { status: { notIn: UNFINISHED } } }, (task) =>
    withTask(context, task, conclude),
  );
  await forEachRoutine(context, { nextBidAt: passed }, openBid);
  const isIdle = { tasks: { none: { step: 'DAY_AHEAD', status: 'RUNNING' } } } as const;
  await forEachRoutine(context, { nextFireAt: passed, ...isIdle }, openNextDay);
  await forEachRoutine(context, { nextIntradayAt: passed }, openIntraday);
  const mayBeDue = [{ nextTryAt: { lte: context.now() } }, { checkedSequence: { not: null } }];
  await forEachTask(context, { status: 'WAITING', OR: mayBeDue }, (task) => fireOrWait(context, task));
}

export const runRoutines: PeriodicTask<Context> = { name: 'fire-routines', everyMs: 1000, run: advanceRoutines };
