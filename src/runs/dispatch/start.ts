import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { UserError } from '../../core/errors.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import type { Database, Run, ScenarioVersion } from '../../platform/database.js';
import {
  findPortfolio,
  findScenario,
  findVersion,
  readAssets,
  type Assets,
  type ScenarioInPortfolio,
} from '../../portfolios/index.js';
import { daySchema, resolveAsOf, runFields, timeSchema } from '../lifecycle/fields.js';
import { describeRun } from '../lifecycle/state.js';
import { startRun, type RunPins } from '../lifecycle/start.js';
import { describeClearing, findClearing, outcomeOf } from './after-auction.js';
import { gateOf, resolveAsOfBeforeGate } from './before-auction.js';
import { operationOptionsShape, type PinnedOperations } from './operation-options.js';
import { pinOperationOptions } from './pin-operations.js';
import { resolveHorizon } from './horizon.js';
import { applyParameter, type Parameter } from './parameter.js';
import { solveFields, withDefaultStep, type DispatchRequest } from './request.js';

const dispatchSchema = strictObject({
  portfolio: keySchema,
  scenario: keySchema,
  version: z.int32().min(1).optional(),
  day: daySchema.optional(),
  start: timeSchema.optional(),
  periods: z.int().min(1).optional(),
  ...solveFields,
  ...runFields,
  ...operationOptionsShape,
});

export type DispatchInput = z.input<typeof dispatchSchema>;
export type DispatchOptions = Omit<z.output<typeof dispatchSchema>, 'portfolio' | 'scenario' | 'version'>;

/** The assets to plan: those of a version, perhaps with a study's parameter set. */
export interface Plant {
  scenario: ScenarioInPortfolio;
  version: ScenarioVersion;
  parameter?: Parameter;
  assets: Assets;
}

export async function findPlant(
  context: Context,
  name: { portfolio: string; scenario: string; version?: number },
): Promise<Plant> {
  const scenario = await findScenario(context, name, 'plan');
  const version = await findVersion(context, scenario, name.version);
  return { scenario, version, assets: await readAssets(context.db, version) };
}

export function withParameter(plant: Plant, parameter: Parameter | undefined): Plant {
  if (!parameter) return plant;
  try {
    return { ...plant, parameter, assets: applyParameter(plant.assets, parameter) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const intro = `Scenario "${plant.scenario.key}" with ${parameter.field} = ${parameter.value}`;
    throw new UserError(
      error.problems.map(({ code, message }) => ({ code, message: `${intro}: ${message}`, field: 'parameter' })),
    );
  }
}

type DispatchPins = RunPins & { scenarioId: string; day: string };

async function stepsBefore(db: Database, { parentRunId, clearing }: PinnedOperations): Promise<RunPins['follows']> {
  const parent = parentRunId && (await db.run.findUniqueOrThrow({ where: { id: parentRunId } }));
  return {
    words:
      (clearing ? `, on ${describeClearing(clearing)}` : '') + (parent ? `, following ${describeRun(parent)}` : ''),
    ids: { clearingId: clearing?.id, parentRunId },
  };
}

/** Everything that a dispatch run pins but its number. */
export async function pinDispatch(
  context: Context,
  plant: Plant,
  options: DispatchOptions,
  horizon = resolveHorizon(withDefaultStep(options, plant.scenario.portfolio), plant.scenario.portfolio.timeZone),
): Promise<DispatchPins> {
  const { scenario, version, parameter, assets } = plant;
  const { portfolio } = scenario;
  const { seed, label, timeLimitSeconds, settings, beforeAuction } = options;
  const gate = beforeAuction && gateOf(horizon.day, beforeAuction, portfolio.timeZone);
  const asOf = gate
    ? resolveAsOfBeforeGate(context, options.asOf, gate)
    : resolveAsOf(context, options.asOf, new Date(horizon.startMs));
  const operations = await pinOperationOptions(context, { portfolio, assets, horizon, asOf, gate }, options);
  const versionHash = version.contentHash;
  const request: DispatchRequest = { versionHash, horizon, timeLimitSeconds, settings, parameter, operations };
  const method = options.uncertainty ? 'EXACT' : options.method;
  return {
    ...{ scenarioId: scenario.id, versionId: version.id, day: horizon.day, method, request, asOf, seed, label },
    // A study's trial of bidding is cleared by its settlement.
    isBid: options.bidding !== undefined && !options.trial,
    follows: await stepsBefore(context.db, operations),
  };
}

/** Gives each run the next number of its scenario and day. Needs the write transaction. */
export async function numbered<Pins extends DispatchPins>(db: Database, runs: Pins[]): Promise<Pins[]> {
  const distinct = (values: string[]) => ({ in: [...new Set(values)] });
  const groups = await db.run.groupBy({
    by: ['scenarioId', 'day'],
    where: { scenarioId: distinct(runs.map((run) => run.scenarioId)), day: distinct(runs.map((run) => run.day)) },
    _max: { number: true },
  });
  const last = new Map(groups.map((group) => [`${group.scenarioId} ${group.day}`, group._max.number]));
  return runs.map((run) => {
    const line = `${run.scenarioId} ${run.day}`;
    const number = (last.get(line) ?? 0) + 1;
    last.set(line, number);
    return { ...run, number };
  });
}

/** `parameter` is for a run that follows on from one of a study. */
export async function startDispatch(context: Context, given: DispatchInput, parameter?: Parameter): Promise<Run> {
  const parsed = parseInput(dispatchSchema, given);
  const portfolio = await findPortfolio(context, parsed.portfolio, 'plan');
  if (parsed.clearingId !== undefined) {
    parsed.stepMinutes ??= outcomeOf(await findClearing(context.db, portfolio.id, parsed.clearingId)).stepMinutes;
  }
  const input = withDefaultStep(parsed, portfolio);
  const { idempotencyKey } = input;
  return startRun(context, { portfolioId: portfolio.id, kind: 'DISPATCH', idempotencyKey, input }, async (context) => {
    const plant = withParameter(await findPlant(context, input), parameter);
    return (await numbered(context.db, [await pinDispatch(context, plant, input)]))[0]!;
  });
}
