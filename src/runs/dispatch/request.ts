import { z } from 'zod';
import {
  CASE_LIMITS,
  DEFAULT_TIME_LIMIT_SECONDS,
  dispatchSettingsSchema,
  timeLimitSchema,
  type DispatchMethod,
  type DispatchSettings,
  type MemberCosts,
} from '../../dispatch/index.js';
import { type Portfolio, type Run } from '../../platform/database.js';
import type { Horizon } from './horizon.js';
import type { PinnedOperations } from './operation-options.js';
import type { Parameter } from './parameter.js';

/** The API's name of each of the engine's methods. */
export const ENGINE_METHODS = {
  PBIL: 'pbil',
  PBIL_CLASSIC: 'pbil-classic',
  GA: 'ga',
  PSO: 'pso',
  GWO: 'gwo',
  EXACT: 'exact',
} as const satisfies Record<string, DispatchMethod>;

export type MethodName = keyof typeof ENGINE_METHODS;

const STEP_RULE = `must be from ${CASE_LIMITS.minStepMinutes} to ${CASE_LIMITS.maxStepMinutes}`;

/** How to solve: the input that single runs and studies share. */
export const solveFields = {
  method: z.enum(Object.keys(ENGINE_METHODS) as MethodName[]).default('PBIL'),
  stepMinutes: z.int().min(CASE_LIMITS.minStepMinutes, STEP_RULE).max(CASE_LIMITS.maxStepMinutes, STEP_RULE).optional(),
  timeLimitSeconds: timeLimitSchema.default(DEFAULT_TIME_LIMIT_SECONDS),
  settings: dispatchSettingsSchema.default({}),
};

export function withDefaultStep<Input extends { stepMinutes?: number }>(input: Input, portfolio: Portfolio) {
  return { ...input, stepMinutes: input.stepMinutes ?? portfolio.defaultStepMinutes };
}

/** What a dispatch run keeps as its `request`. */
export interface DispatchRequest {
  /** Content hash of the scenario version. */
  versionHash: string;
  horizon: Horizon;
  timeLimitSeconds: number;
  settings: DispatchSettings;
  parameter?: Parameter;
  operations: PinnedOperations;
}

export function requestOf(run: Pick<Run, 'request'>): DispatchRequest {
  return JSON.parse(run.request) as DispatchRequest;
}

export interface ReplayVerdict {
  identical: boolean;
  /** The fields of the result that differ. */
  differences: string[];
  reason: string | null;
}

/** What a dispatch run keeps as its `output`. */
export interface DispatchOutput {
  /** The software and processor type that solved it. */
  runtime: string;
  replay?: ReplayVerdict;
  pooling?: MemberCosts[];
}

/** Null until the run has been solved. */
export function outputOf(run: Pick<Run, 'output'>): DispatchOutput | null {
  return JSON.parse(run.output ?? 'null') as DispatchOutput | null;
}
