import type { Random } from '../../../core/random.js';
import type { SearchSettings } from './settings.js';

/** All that a method knows of the case. */
export interface Landscape {
  /** One entry a gene: its resolution for methods that work on bits. */
  geneBits: readonly number[];
  /** For each gene of one bit that starts from the relaxation, its chance of being 1. */
  geneChances: readonly (number | undefined)[];
  /** Of genes from 0 to 1; lower is better. Each call uses one evaluation. */
  fitness(genes: Float64Array): number;
}

export interface MethodRun {
  landscape: Landscape;
  settings: SearchSettings;
  random: Random;
  population: number;
  generations: number;
}

export interface Method {
  defaultPopulation: number;
  /** Yields after each generation, in which it evaluates at most `population` individuals. It never ends by itself. */
  evolve: (run: MethodRun) => Generator<void, never>;
}

export interface Individual {
  genes: Float64Array;
  fitness: number;
}

export const byFitness = (a: { fitness: number }, b: { fitness: number }) => a.fitness - b.fitness;

export function randomPopulation({ landscape, random, population }: MethodRun): Individual[] {
  return Array.from({ length: population }, () => {
    const genes = Float64Array.from(landscape.geneChances, (chance) =>
      chance === undefined ? random() : Number(random() < chance),
    );
    return { genes, fitness: landscape.fitness(genes) };
  });
}
