import { z } from 'zod';
import { strictObject } from '../../core/validation.js';

export const TARGET_KINDS = ['WIND', 'PV', 'LOAD', 'PRICE'] as const;
export type TargetKind = (typeof TARGET_KINDS)[number];

export const MODEL_KINDS = ['IMPROVED_LSTM', 'LSTM', 'RNN', 'CNN', 'PERSISTENCE', 'VENDOR'] as const;
export type ModelKind = (typeof MODEL_KINDS)[number];

export const CLEANING_RULES = ['SENTINEL', 'OUT_OF_RANGE', 'SPIKE', 'STUCK', 'SHUTDOWN'] as const;
export type CleaningRule = (typeof CLEANING_RULES)[number];

/** One form for each set of rules, and none for the empty set, so that equal requests have equal hashes. */
export const cleaningOffSchema = z
  .array(z.enum(CLEANING_RULES))
  .transform((rules) => (rules.length === 0 ? undefined : CLEANING_RULES.filter((rule) => rules.includes(rule))))
  .optional();

export const DEFAULT_QUANTILES: readonly number[] = [0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95];

/** A size that is left out is chosen from the amount of data. */
export const forecastSettingsSchema = strictObject({
  model: z.enum(MODEL_KINDS).default('IMPROVED_LSTM'),
  /** Width of the hidden state. */
  units: z.int().min(4).max(256).multipleOf(4).optional(),
  /** Passes over the history. */
  epochs: z.int().min(1).max(1000).optional(),
  /** Networks trained from different seeds, whose quantiles are averaged. */
  ensembleSize: z.int().min(1).max(32).optional(),
  learningRate: z.number().positive().max(0.1).optional(),
  /** Whether a linear expert is combined with the network. Left out, IMPROVED_LSTM has one for prices, and for wind with a vendor's forecast. */
  linearExpert: z.boolean().optional(),
  /** Cleaning rules that are not applied, in training and in the model's forecasts. */
  cleaningOff: cleaningOffSchema,
});
export type ForecastSettingsInput = z.input<typeof forecastSettingsSchema>;
export type ForecastSettings = z.output<typeof forecastSettingsSchema>;

export const quantileLevelsSchema = z
  .array(z.number().gt(0, 'must be above 0').lt(1, 'must be below 1'))
  .max(999)
  .transform((levels) => [...new Set(levels)].sort((a, b) => a - b));
