import { z } from 'zod';
import type { Context } from '../access/index.js';
import { inWriteTransaction, recordEvent } from '../audit/index.js';
import { addDays, localDay } from '../core/days.js';
import { userError } from '../core/errors.js';
import { contentHash } from '../core/hash.js';
import { keySchema, parseInput, strictObject } from '../core/validation.js';
import type { Database, Prisma, Routine, RoutineTask } from '../platform/database.js';
import { findScenario, type ScenarioInPortfolio } from '../portfolios/index.js';
import { checkAuctionPrice, daySchema, findPlant, pinDispatch, withDefaultStep, type Plant } from '../runs/index.js';
import { biddingOf, definitionOf, intradayOf, routineShape, settingsOf, type RoutineDefinition } from './definition.js';
import { checkMeters } from './measured-state.js';
import { cancelTasks, deadlineOf, lastBidAt, OPEN, openDay } from './open.js';
import { WITH_OWNERS, type OwnedRoutine } from './step.js';
import { firingFor, firstFiring, slotsAround } from './timing.js';

const nameSchema = strictObject({ portfolio: keySchema, scenario: keySchema });
const routineSchema = strictObject({ portfolio: keySchema, ...routineShape });
const requestSchema = strictObject({ portfolio: keySchema, scenario: keySchema, day: daySchema.optional() });

const publishesAny = (routine: Pick<Routine, 'publish' | 'intraday'>) =>
  routine.publish || intradayOf(routine)?.publish;

function recordChange(context: Context, scenario: ScenarioInPortfolio, verb: string, summary: string, details: object) {
  const subject = { portfolioId: scenario.portfolioId, subjectType: 'Routine', subjectId: scenario.id };
  return recordEvent(context, { action: `routine.${verb}`, ...subject, summary, details: { ...details } });
}

function detailsOf(routine: Routine) {
  const { localTime, deadline, publish } = routine;
  return {
    localTime,
    deadline,
    publish,
    intraday: intradayOf(routine),
    bidding: biddingOf(routine),
    settings: settingsOf(routine),
  };
}

function columnsOf({ scenario, localTime, deadline, publish, intraday, bidding, ...settings }: RoutineDefinition) {
  return {
    ...{ localTime, deadline: deadline ?? null, publish, settings: JSON.stringify(settings) },
    intraday: intraday ? JSON.stringify(intraday) : null,
    bidding: bidding ? JSON.stringify(bidding) : null,
  };
}

const refusal = (field: string, message: string) => userError('INVALID_INPUT', `${field}: ${message}`, field);

async function checkBidding(db: Database, { scenario, assets }: Plant, definition: RoutineDefinition) {
  const { bidding, localTime, deadline } = definition;
  if (!bidding) return;
  checkAuctionPrice(assets);
  const { gateClosure } = bidding;
  if (bidding.localTime >= gateClosure)
    throw refusal('bidding.localTime', `must be before the gate closes, at ${gateClosure}.`);
  if (localTime < gateClosure)
    throw refusal('localTime', `the plan follows the auction, so it must be ${gateClosure} or later.`);
  if (deadline === undefined)
    throw refusal('deadline', "is required with bidding: it is how long to wait for the auction's prices.");
  const others = { portfolioId: scenario.portfolioId, id: { not: scenario.id } };
  const rival = await db.scenario.findFirst({
    where: { ...others, routine: { enabled: true, bidding: { not: null } } },
  });
  if (rival) {
    throw refusal(
      'bidding',
      `the routine of scenario "${rival.key}" bids already, and a portfolio has one position. Stop or change that one first.`,
    );
  }
}

/** For the first day whose gate is still open and that has no bid yet. */
async function firstBidAt(
  { db, now }: Context,
  { id, portfolio }: ScenarioInPortfolio,
  { bidding }: RoutineDefinition,
) {
  if (!bidding) return null;
  const where = {
    scenarioId: id,
    step: 'BID',
    status: { notIn: ['CANCELLED', 'MISSED'] },
  } satisfies Prisma.RoutineTaskWhereInput;
  const last = await db.routineTask.findFirst({ where, orderBy: { day: 'desc' } });
  const times = { localTime: bidding.localTime, deadline: bidding.gateClosure };
  return firstFiring(now(), times, portfolio.timeZone, last?.day).nextFireAt;
}

async function checkDefinition(db: Database, { scenario, assets }: Plant, definition: RoutineDefinition) {
  const { localTime, deadline, intraday } = definition;
  if (deadline === localTime) throw refusal('deadline', 'must differ from localTime; leave it out for a single try.');
  if (intraday) {
    const { stepMinutes } = withDefaultStep(definition, scenario.portfolio);
    if (intraday.everyMinutes % stepMinutes !== 0) {
      throw refusal('intraday.everyMinutes', `must be a multiple of the plan's step, which is ${stepMinutes} minutes.`);
    }
    await checkMeters(db, scenario.portfolioId, assets, intraday);
  }
  if (!publishesAny(columnsOf(definition))) return;
  const where = { enabled: true, scenario: { portfolioId: scenario.portfolioId, id: { not: scenario.id } } };
  const rival = (await db.routine.findMany({ where, include: { scenario: true } })).find(publishesAny);
  if (rival) {
    const message = `the routine of scenario "${rival.scenario.key}" publishes already, and a portfolio has one plan in force. Stop or change that one first.`;
    throw refusal(definition.publish ? 'publish' : 'intraday.publish', message);
  }
}

/** What is under way goes on by the new settings. */
async function adjustTasks({ db, now }: Context, routine: OwnedRoutine): Promise<void> {
  const { scenarioId } = routine;
  if (!routine.intraday) await cancelTasks(db, { scenarioId, step: 'INTRADAY' }, 'The routine was changed.');
  if (!routine.bidding) await cancelTasks(db, { scenarioId, step: 'BID' }, 'The routine was changed.');
  const open = await db.routineTask.findMany({
    where: { scenarioId, step: { not: 'INTRADAY' }, status: { in: OPEN } },
  });
  for (const { id, day, step, status, dueAt } of open) {
    const { timeZone } = routine.scenario.portfolio;
    const deadlineAt = step === 'BID' ? lastBidAt(day, biddingOf(routine)!, timeZone) : deadlineOf(routine, day, now());
    const data = { deadlineAt, nextTryAt: status === 'WAITING' ? (dueAt > now() ? dueAt : now()) : null };
    await db.routineTask.update({ where: { id }, data });
  }
}

/** Days that a running routine still owes are not dropped. */
async function storeRoutine(context: Context, portfolio: string, definition: RoutineDefinition): Promise<Routine> {
  const { db } = context;
  const { localTime, intraday } = definition;
  const plant = await findPlant(context, { portfolio, scenario: definition.scenario });
  const { id: scenarioId, key, portfolio: owner } = plant.scenario;
  await checkDefinition(db, plant, definition);
  await checkBidding(db, plant, definition);
  const now = context.now();
  const current = await db.routine.findUnique({ where: { scenarioId } });
  // A day that a stop cut short is still owed, unless its run was all that there was to do.
  const dispatched = [{ status: { not: 'CANCELLED' as const } }, ...(definition.publish ? [] : [{ tries: { gt: 0 } }])];
  const last = await db.routineTask.findFirst({
    where: { scenarioId, step: 'DAY_AHEAD', isRequested: false, OR: dispatched },
    orderBy: { day: 'desc' },
  });
  // Moving the time to one that has passed today must not leave tomorrow without a plan.
  const next = current?.enabled
    ? firingFor(current.nextDay, localTime, owner.timeZone)
    : firstFiring(now, definition, owner.timeZone, last?.day);
  const columns = columnsOf(definition);
  // Settings that no run would accept are refused now, and not day after day.
  await pinDispatch(context, plant, { ...settingsOf(columns), day: next.nextDay });
  const nextIntradayAt = intraday ? slotsAround(now, intraday.everyMinutes, owner.timeZone).next : null;
  const nextBidAt = await firstBidAt(context, plant.scenario, definition);
  const fields = { ...columns, ...next, nextIntradayAt, nextBidAt, enabled: true };
  const routine = await db.routine.upsert({
    where: { scenarioId },
    create: { scenarioId, ...fields },
    update: fields,
    include: WITH_OWNERS,
  });
  await adjustTasks(context, routine);
  const summary = `Set scenario "${key}" to be dispatched every day at ${localTime}.`;
  await recordChange(context, plant.scenario, 'set', summary, detailsOf(routine));
  return routine;
}

/** Creates or replaces the routine of a scenario, and starts it. */
export function setRoutine(context: Context, given: z.input<typeof routineSchema>): Promise<Routine> {
  const { portfolio, ...definition } = parseInput(routineSchema, given);
  return inWriteTransaction(context, (context) => storeRoutine(context, portfolio, definition));
}

/** For a manifest, inside a write transaction. A routine that has these settings is left alone, even if stopped. */
export async function applyRoutine(context: Context, portfolio: string, definition: RoutineDefinition) {
  const name = { portfolio, scenario: definition.scenario };
  const scenario = await findScenario(context, name, 'plan', { allowArchived: true });
  const current = await context.db.routine.findUnique({ where: { scenarioId: scenario.id } });
  const hashOf = (routine: Routine) => contentHash(definitionOf(routine));
  if (current && hashOf(current) === hashOf({ ...current, ...columnsOf(definition) })) return 'unchanged';
  await storeRoutine(context, portfolio, definition);
  return current ? 'updated' : 'created';
}

async function findRoutine(context: Context, name: z.output<typeof nameSchema>): Promise<OwnedRoutine> {
  const { id, key } = await findScenario(context, name, 'plan', { allowArchived: true });
  const routine = await context.db.routine.findUnique({ where: { scenarioId: id }, include: WITH_OWNERS });
  if (!routine) throw userError('NOT_FOUND', `Scenario "${key}" has no routine.`, 'scenario');
  return routine;
}

/** Its settings and history are kept. Setting it again does not make up for the days in between. */
export function stopRoutine(context: Context, given: z.input<typeof nameSchema>): Promise<Routine> {
  const name = parseInput(nameSchema, given);
  return inWriteTransaction(context, async (context) => {
    const current = await findRoutine(context, name);
    if (!current.enabled) return current;
    const { scenarioId, scenario } = current;
    const routine = await context.db.routine.update({ where: { scenarioId }, data: { enabled: false } });
    await cancelTasks(context.db, { scenarioId }, 'The routine was stopped.');
    const summary = `Stopped the routine of scenario "${scenario.key}".`;
    await recordChange(context, scenario, 'stopped', summary, detailsOf(routine));
    return routine;
  });
}

/** Has today or tomorrow planned at once, besides the routine's own times. */
export function requestDay(context: Context, given: z.input<typeof requestSchema>): Promise<RoutineTask> {
  const { day: wanted, ...name } = parseInput(requestSchema, given);
  return inWriteTransaction(context, async (context) => {
    const routine = await findRoutine(context, name);
    const { scenario } = routine;
    if (!routine.enabled) {
      throw userError(
        'INVALID_STATE',
        `The routine of scenario "${scenario.key}" is stopped; set it again first.`,
        'scenario',
      );
    }
    const now = context.now();
    const today = localDay(now.getTime(), scenario.portfolio.timeZone);
    const tomorrow = addDays(today, 1);
    const day = wanted ?? tomorrow;
    if (day !== today && day !== tomorrow) {
      throw userError('INVALID_INPUT', `day: must be ${today} or ${tomorrow}; dispatch any other day by hand.`, 'day');
    }
    const deadlineAt = deadlineOf(routine, day, now);
    await recordChange(
      context,
      scenario,
      'requested',
      `Asked the routine of scenario "${scenario.key}" to plan ${day}.`,
      { day },
    );
    return openDay(context, scenario.id, { day, dueAt: now, deadlineAt, isRequested: true });
  });
}
