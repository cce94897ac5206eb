import type { Context } from '../access/index.js';
import { addDays, dayBounds, localDay, timeOnDayBefore } from '../core/days.js';
import { MINUTE_MS } from '../core/time.js';
import type { Database, Prisma, RoutineTask, RoutineTaskStatus } from '../platform/database.js';
import { gateOf, queueSettlements, SETTLEABLE } from '../runs/index.js';
import { biddingOf, intradayOf, type Bidding } from './definition.js';
import { planToRevise } from './intraday.js';
import type { OwnedRoutine } from './step.js';
import { deadlineFor, firingFor, slotsAround } from './timing.js';

const SETTLE_BACK_DAYS = 31;
/** How long an intraday plan waits, and the least that a day waits after downtime, while feeds catch up. */
const PATIENCE_MS = 15 * MINUTE_MS;

export const OPEN: RoutineTaskStatus[] = ['WAITING', 'RUNNING'];

export function deadlineOf(routine: OwnedRoutine, day: string, now: Date): Date | null {
  if (routine.deadline === null) return null;
  const { timeZone } = routine.scenario.portfolio;
  const deadline = deadlineFor(day, routine, timeZone);
  if (deadline > now || dayBounds(day, timeZone).endMs <= now.getTime()) return deadline;
  return new Date(now.getTime() + PATIENCE_MS);
}

/** A bid's last try must leave time to solve it and to send it. */
export function lastBidAt(day: string, bidding: Bidding, timeZone: string): Date {
  const dueMs = timeOnDayBefore(day, bidding.localTime, timeZone).getTime();
  return new Date(Math.max(dueMs, gateOf(day, bidding, timeZone).getTime() - PATIENCE_MS));
}

export async function openBid({ db, now }: Context, routine: OwnedRoutine): Promise<void> {
  const { scenarioId } = routine;
  const { timeZone } = routine.scenario.portfolio;
  const [bidding, dueAt] = [biddingOf(routine)!, routine.nextBidAt!];
  const day = addDays(localDay(dueAt.getTime(), timeZone), 1);
  const deadlineAt = lastBidAt(day, bidding, timeZone);
  await db.routineTask.create({
    data: { scenarioId, step: 'BID', day, dueAt, deadlineAt, status: 'WAITING', nextTryAt: now() },
  });
  const nextBidAt = timeOnDayBefore(addDays(day, 1), bidding.localTime, timeZone);
  await db.routine.update({ where: { scenarioId }, data: { nextBidAt } });
}

/** Opens the task of a day, or takes over the one that is open. */
export async function openDay(
  { db, now }: Context,
  scenarioId: string,
  fields: Pick<RoutineTask, 'day' | 'dueAt' | 'deadlineAt'> & { isRequested?: true },
): Promise<RoutineTask> {
  const name = { scenarioId, step: 'DAY_AHEAD', day: fields.day } as const;
  const open = await db.routineTask.findFirst({ where: { ...name, status: { in: OPEN } } });
  if (!open) return db.routineTask.create({ data: { ...name, ...fields, status: 'WAITING', nextTryAt: now() } });
  const nextTryAt = open.status === 'WAITING' ? now() : null;
  return db.routineTask.update({ where: { id: open.id }, data: { ...fields, dueAt: open.dueAt, nextTryAt } });
}

export function cancelTasks(db: Database, where: Prisma.RoutineTaskWhereInput, note: string) {
  return db.routineTask.updateMany({
    where: { status: { in: OPEN }, ...where },
    data: { status: 'CANCELLED', nextTryAt: null, waitingFor: [], note },
  });
}

export async function openNextDay(context: Context, routine: OwnedRoutine): Promise<void> {
  const { db } = context;
  const { scenarioId, nextDay: day, nextFireAt: dueAt, localTime, scenario } = routine;
  await openDay(context, scenarioId, { day, dueAt, deadlineAt: deadlineOf(routine, day, context.now()) });
  const next = firingFor(addDays(day, 1), localTime, scenario.portfolio.timeZone);
  await db.routine.update({ where: { scenarioId }, data: next });
  const recent = { scenarioId, studyId: null, day: { gte: addDays(day, -SETTLE_BACK_DAYS) } };
  await queueSettlements(db, await db.run.findMany({ where: { ...SETTLEABLE, ...recent, settlements: { none: {} } } }));
}

/** Times that passed during downtime are not made up for: only a plan from about now is of any use. */
export async function openIntraday(context: Context, routine: OwnedRoutine): Promise<void> {
  const { db } = context;
  const { scenarioId } = routine;
  const { timeZone } = routine.scenario.portfolio;
  const now = context.now();
  const { last: startsAt, next } = slotsAround(now, intradayOf(routine)!.everyMinutes, timeZone);
  await db.routine.update({ where: { scenarioId }, data: { nextIntradayAt: next } });
  const day = localDay(startsAt.getTime(), timeZone);
  const { startMs, endMs } = dayBounds(day, timeZone);
  const deadlineAt = new Date(Math.min(startsAt.getTime() + PATIENCE_MS, next.getTime(), endMs));
  if (startsAt.getTime() === startMs || deadlineAt <= now || !(await planToRevise(db, routine, day, startsAt))) return;
  await db.routineTask.create({
    data: {
      scenarioId,
      step: 'INTRADAY',
      day,
      startsAt,
      dueAt: startsAt,
      deadlineAt,
      status: 'WAITING',
      nextTryAt: now,
    },
  });
}
