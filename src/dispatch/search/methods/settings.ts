import { z } from 'zod';
import { strictObject } from '../../../core/validation.js';

export const SEARCH_METHODS = ['pbil', 'pbil-classic', 'ga', 'pso', 'gwo'] as const;
export type SearchMethod = (typeof SEARCH_METHODS)[number];

const share = z.number().min(0).max(1);

/** Every setting is optional. A method ignores the settings of the others, so one object serves a comparison. */
export const searchSettingsSchema = strictObject({
  /** Schedules that may be built, the polish included. The default follows the size of the case. */
  evaluations: z.int().min(10).max(10_000_000).optional(),
  /** Individuals in a generation (M). */
  population: z.int().min(4).max(1000).optional(),
  /** Whether the convex programme finishes what the method chose. False runs the method alone, as in the paper. */
  polish: z.boolean().optional(),
  /** PBIL: the share of a generation that it learns from (N / M). */
  selectionShare: share.gt(0).optional(),
  /** PBIL: the rate of learning from a generation's best (α₁). */
  learningRate: z.number().gt(0).max(0.5).optional(),
  /** Improved PBIL: the rate of learning from the best so far (α₂). */
  bestLearningRate: z.number().min(0).max(0.5).optional(),
  /** Improved PBIL: whether the best so far stays in the population. */
  eliteRetention: z.boolean().optional(),
  /** Improved PBIL: whether mutation follows entropy and progress, or keeps a fixed rate. */
  adaptiveMutation: z.boolean().optional(),
  /** PBIL and GA: mutations expected in an individual, before any adaptation. */
  mutations: z.number().min(0).max(100).optional(),
  /** GA: the share of children that have two parents. */
  crossoverRate: share.optional(),
  /** PSO: the share of its velocity that a particle keeps. */
  inertia: share.optional(),
});

export type SearchSettings = z.output<typeof searchSettingsSchema>;
