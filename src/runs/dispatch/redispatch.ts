import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { formatInstant, MINUTE_MS } from '../../core/time.js';
import { parseInput } from '../../core/validation.js';
import type { Run } from '../../platform/database.js';
import { periodStartMs, spanOf, type Axis } from '../../series/index.js';
import { requestOf } from './request.js';
import { startDispatch, type DispatchInput } from './start.js';
import { timeSchema } from '../lifecycle/fields.js';
import { findDispatchRun } from '../lifecycle/state.js';

const originSchema = z.looseObject({
  parentRunId: z.string(),
  period: z.int().min(0, 'counts from 0').optional(),
  start: timeSchema.optional(),
});

export type RedispatchInput = { parentRunId: string; period?: number } & Omit<
  DispatchInput,
  'portfolio' | 'scenario' | 'day' | 'periods' | 'stepMinutes'
>;

function firstPeriod(horizon: Axis, { period, start }: { period?: number; start?: Date }): number {
  if ((period === undefined) === (start === undefined)) {
    throw userError('INVALID_INPUT', 'period: give either a period or a start.', 'period');
  }
  const first = period ?? (start!.getTime() - horizon.startMs) / (horizon.stepMinutes * MINUTE_MS);
  if (Number.isInteger(first) && first >= 0 && first < horizon.periods) return first;
  const field = start ? 'start' : 'period';
  const { fromMs, toMs } = spanOf(horizon);
  const message =
    `${field}: must be the start of one of the parent's periods, which are 0 to ${horizon.periods - 1}, ` +
    `in steps of ${horizon.stepMinutes} minutes from ${formatInstant(fromMs)} to ${formatInstant(toMs)}.`;
  throw userError('INVALID_INPUT', message, field);
}

/** Plans the rest of a run's horizon again. What is not given is as in that run, but for the scenario's version. */
export async function startRedispatch(context: Context, given: RedispatchInput): Promise<Run> {
  const origin = parseInput(originSchema, given);
  const parent = await findDispatchRun(context, origin.parentRunId, 'plan', 'parentRunId');
  const { horizon, parameter, operations, settings, timeLimitSeconds } = requestOf(parent);
  const first = firstPeriod(horizon, origin);
  const scenario = await context.db.scenario.findUniqueOrThrow({
    where: { id: parent.scenarioId! },
    include: { portfolio: true },
  });
  const { period, ...options } = given;
  const { balancing, unservedEnergyPrice } = operations;
  const input: DispatchInput = {
    ...{ method: parent.method as DispatchInput['method'], settings, timeLimitSeconds, balancing, unservedEnergyPrice },
    ...options,
    portfolio: scenario.portfolio.key,
    scenario: scenario.key,
    start: new Date(periodStartMs(horizon, first)),
    periods: horizon.periods - first,
    stepMinutes: horizon.stepMinutes,
  };
  return startDispatch(context, input, parameter);
}
