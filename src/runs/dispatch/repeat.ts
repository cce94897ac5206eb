import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { parseInput, strictObject } from '../../core/validation.js';
import type { Run } from '../../platform/database.js';
import { findDispatchRun } from '../lifecycle/state.js';
import { requestOf, type MethodName } from './request.js';
import { startDispatch } from './start.js';

const repeatSchema = strictObject({ runId: z.string(), latestData: z.boolean().optional() });

/** Asks a run's question again, of its scenario's head and of the data that is there now. */
export async function repeatDispatch(context: Context, given: z.input<typeof repeatSchema>): Promise<Run> {
  const { runId, latestData } = parseInput(repeatSchema, given);
  const run = await findDispatchRun(context, runId, 'plan');
  const { key: scenario, portfolio } = await context.db.scenario.findUniqueOrThrow({
    where: { id: run.scenarioId! },
    include: { portfolio: true },
  });
  const { horizon, parameter, operations, settings, timeLimitSeconds } = requestOf(run);
  const { carriedState, omitsImbalancePrices, clearing, pooling, ...options } = operations;
  const { startMs, stepMinutes, periods } = horizon;
  const input = {
    ...{ portfolio: portfolio.key, scenario, start: new Date(startMs), stepMinutes, periods },
    ...{ method: run.method as MethodName, seed: run.seed, label: run.label ?? undefined, settings, timeLimitSeconds },
    ...options,
    clearingId: clearing?.id,
    trial: undefined,
    asOf: latestData && !options.beforeAuction ? context.now() : undefined,
  };
  return startDispatch(context, input, parameter);
}
