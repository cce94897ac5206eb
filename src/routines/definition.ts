import { z } from 'zod';
import { localTimeSchema } from '../core/days.js';
import { keySchema, strictObject } from '../core/validation.js';
import type { Routine } from '../platform/database.js';
import { LIMITS } from '../platform/limits.js';
import { bidSchema, planningShape, runFields, solveFields } from '../runs/index.js';

export const DEFAULT_MAX_AGE_MINUTES = 15;

const stateSeriesSchema = strictObject({
  key: keySchema,
  socSeries: keySchema.optional(),
  powerSeries: keySchema.optional(),
}).refine(({ socSeries, powerSeries }) => socSeries ?? powerSeries, {
  path: ['socSeries'],
  error: 'give socSeries for a storage unit, or powerSeries for a gas unit or link',
});

const intradaySchema = strictObject({
  everyMinutes: z.int().min(5).max(720),
  state: z.array(stateSeriesSchema).max(LIMITS.assets).default([]),
  maxAgeMinutes: z.int().min(0).max(720).default(DEFAULT_MAX_AGE_MINUTES),
  publish: z.boolean().optional(),
});
export type Intraday = z.output<typeof intradaySchema>;

const biddingSchema = bidSchema({ localTime: localTimeSchema });
export type Bidding = z.output<typeof biddingSchema>;

const settingsShape = { ...solveFields, ...planningShape, seed: runFields.seed, label: runFields.label };
export type RoutineSettings = z.output<z.ZodObject<typeof settingsShape>>;

/** One shape serves GraphQL and manifests. */
export const routineShape = {
  scenario: keySchema,
  localTime: localTimeSchema,
  deadline: localTimeSchema.optional(),
  publish: z.boolean().default(false),
  intraday: intradaySchema.optional(),
  bidding: biddingSchema.optional(),
  ...settingsShape,
};
export type RoutineDefinition = z.output<z.ZodObject<typeof routineShape>>;

export function settingsOf(routine: Pick<Routine, 'settings'>): RoutineSettings {
  return JSON.parse(routine.settings) as RoutineSettings;
}

export function intradayOf({ intraday, publish }: Pick<Routine, 'intraday' | 'publish'>): Required<Intraday> | null {
  return intraday === null ? null : { publish, ...(JSON.parse(intraday) as Intraday) };
}

export function biddingOf({ bidding }: Pick<Routine, 'bidding'>): Bidding | undefined {
  return bidding === null ? undefined : (JSON.parse(bidding) as Bidding);
}

/** As it was set, without the defaults that it takes from elsewhere. */
export function definitionOf(routine: Routine): Omit<RoutineDefinition, 'scenario'> {
  const { localTime, deadline, publish } = routine;
  const intraday = routine.intraday === null ? undefined : (JSON.parse(routine.intraday) as Intraday);
  return {
    localTime,
    deadline: deadline ?? undefined,
    publish,
    intraday,
    bidding: biddingOf(routine),
    ...settingsOf(routine),
  };
}
