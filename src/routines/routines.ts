import { z } from 'zod';
import type { Context } from '../access/context.js';
import { recordEvent } from '../audit/record.js';
import { inWriteTransaction } from '../audit/transaction.js';
import { localTimeSchema } from '../core/days.js';
import { userError } from '../core/errors.js';
import { keySchema, parseInput, strictObject } from '../core/validation.js';
import type { Routine } from '../platform/database.js';
import { findScenario, type ScenarioInPortfolio } from '../portfolios/index.js';
import { solveFields } from '../runs/dispatch/request.js';
import { findPlant, pinDispatch } from '../runs/dispatch/start.js';
import { runFields } from '../runs/lifecycle/fields.js';
import { planningShape } from '../runs/dispatch/operation-options.js';
import { firingFor, firstFiring } from './timing.js';

const nameShape = { portfolio: keySchema, scenario: keySchema };
const settingsShape = { ...solveFields, ...planningShape, seed: runFields.seed, label: runFields.label };
export type RoutineSettings = z.output<z.ZodObject<typeof settingsShape>>;

const routineSchema = strictObject({
  ...nameShape,
  localTime: localTimeSchema,
  ...settingsShape,
});
export type RoutineInput = z.input<typeof routineSchema>;

export function settingsOf(routine: Pick<Routine, 'settings'>): RoutineSettings {
  return JSON.parse(routine.settings) as RoutineSettings;
}

function recordChange(context: Context, scenario: ScenarioInPortfolio, routine: Routine) {
  const { enabled, localTime } = routine;
  return recordEvent(context, {
    action: enabled ? 'routine.set' : 'routine.stopped',
    portfolioId: scenario.portfolioId,
    subjectType: 'Routine',
    subjectId: scenario.id,
    summary: enabled
      ? `Set scenario "${scenario.key}" to be dispatched every day at ${localTime}.`
      : `Stopped the routine of scenario "${scenario.key}".`,
    details: { localTime, settings: settingsOf(routine) },
  });
}

/** Creates or replaces the routine of a scenario. Days that a running routine still owes are not dropped. */
export function setRoutine(context: Context, given: RoutineInput): Promise<Routine> {
  const { portfolio, scenario: key, localTime, ...settings } = parseInput(routineSchema, given);
  return inWriteTransaction(context, async (context) => {
    const { db } = context;
    const plant = await findPlant(context, { portfolio, scenario: key });
    const { id: scenarioId, portfolio: owner } = plant.scenario;
    const now = context.now();
    const current = await db.routine.findUnique({ where: { scenarioId } });
    const last = await db.routineFiring.findFirst({ where: { scenarioId }, orderBy: { day: 'desc' } });
    // Moving the time to one that has passed today must not leave tomorrow without a plan.
    const next = current?.enabled
      ? firingFor(current.nextDay, localTime, owner.timeZone)
      : firstFiring(now, localTime, owner.timeZone, last?.day);
    // Settings that no run would accept are refused now, and not day after day.
    await pinDispatch(context, plant, { ...settings, day: next.nextDay });
    const fields = { localTime, enabled: true, settings: JSON.stringify(settings), ...next };
    const routine = await db.routine.upsert({
      where: { scenarioId },
      create: { scenarioId, ...fields },
      update: fields,
    });
    await recordChange(context, plant.scenario, routine);
    return routine;
  });
}

/** Its settings and firings are kept. Setting it again does not make up for the days in between. */
export function stopRoutine(context: Context, given: { portfolio: string; scenario: string }): Promise<Routine> {
  const name = parseInput(strictObject(nameShape), given);
  return inWriteTransaction(context, async (context) => {
    const scenario = await findScenario(context, name, 'plan', { allowArchived: true });
    const where = { scenarioId: scenario.id };
    const current = await context.db.routine.findUnique({ where });
    if (!current) throw userError('NOT_FOUND', `Scenario "${scenario.key}" has no routine.`, 'scenario');
    if (!current.enabled) return current;
    const routine = await context.db.routine.update({ where, data: { enabled: false } });
    await recordChange(context, scenario, routine);
    return routine;
  });
}
