import type { SearchSettings } from './settings.js';
import { byFitness, type Method, type MethodRun } from './method.js';

/** Generations without a better individual after which adaptive mutation has doubled. */
const PATIENCE = 10;
/** Adaptive mutation climbs to this multiple of its base rate, then starts again from the base. */
const MAX_BOOST = 3;
const MAX_FLIP_CHANCE = 0.25;

interface BitString {
  bits: Uint8Array;
  fitness: number;
}

type PbilSettings = Required<
  Pick<
    SearchSettings,
    'selectionShare' | 'learningRate' | 'bestLearningRate' | 'eliteRetention' | 'adaptiveMutation' | 'mutations'
  >
>;

/** Gray code, so that neighbouring values of a gene differ in one bit. */
export function readGenes(bits: Uint8Array, geneBits: readonly number[], genes: Float64Array): void {
  let position = 0;
  for (let gene = 0; gene < genes.length; gene++) {
    let level = 0;
    for (let k = geneBits[gene]!; k > 0; k--) level = (level << 1) | ((level & 1) ^ bits[position++]!);
    genes[gene] = level / ((1 << geneBits[gene]!) - 1);
  }
}

/** The paper's eq. 18; with `bestRate` 0, its eq. 17. */
export function learn(chances: Float64Array, selected: Uint8Array[], best: Uint8Array, rate: number, bestRate: number) {
  for (let i = 0; i < chances.length; i++) {
    let ones = 0;
    for (const bits of selected) ones += bits[i]!;
    chances[i] = (1 - rate - bestRate) * chances[i]! + (rate * ones) / selected.length + bestRate * best[i]!;
  }
}

/**
 * The factor on the mutation rate: 0 while every bit is a coin toss, 1 once all are certain, and more for each
 * generation without progress. 4p(1 − p) is a bit's quadratic entropy.
 */
export function mutationBoost(chances: Float64Array, stalledGenerations: number): number {
  let entropy = 0;
  for (const chance of chances) entropy += 4 * chance * (1 - chance);
  return (1 - entropy / chances.length) * (1 + ((stalledGenerations / PATIENCE) % (MAX_BOOST - 1)));
}

function* evolve({ landscape, random, population }: MethodRun, settings: PbilSettings): Generator<void, never> {
  const { geneBits, geneChances } = landscape;
  const chances = new Float64Array(
    geneBits.flatMap((bits, gene) => new Array<number>(bits).fill(geneChances[gene] ?? 0.5)),
  );
  const { length } = chances;
  const genes = new Float64Array(landscape.geneBits.length);
  const samples = Array.from({ length: population }, (): BitString => ({ bits: new Uint8Array(length), fitness: 0 }));
  const best: BitString = { bits: new Uint8Array(length), fitness: Infinity };
  const selectedCount = Math.max(1, Math.round(settings.selectionShare * population));
  let stalled = 0;
  for (;;) {
    const boost = settings.adaptiveMutation ? mutationBoost(chances, stalled) : 1;
    const flipChance = Math.min(MAX_FLIP_CHANCE, (boost * settings.mutations) / length);
    const mutated = chances.map((chance) => chance + flipChance * (1 - 2 * chance));
    for (const sample of samples) {
      const { bits } = sample;
      for (let i = 0; i < length; i++) bits[i] = Number(random() < mutated[i]!);
      readGenes(bits, landscape.geneBits, genes);
      sample.fitness = landscape.fitness(genes);
    }
    const ranked = (settings.eliteRetention ? [...samples, best] : samples).toSorted(byFitness);
    const leader = ranked[0]!;
    const selected = ranked.slice(0, selectedCount).map(({ bits }) => bits);
    // An equal takes over as the best, so that the search can drift across a plateau.
    const nextBest = leader.fitness <= best.fitness ? leader : best;
    learn(chances, selected, nextBest.bits, settings.learningRate, settings.bestLearningRate);
    stalled = leader.fitness < best.fitness ? 0 : stalled + 1;
    best.bits.set(nextBest.bits);
    best.fitness = nextBest.fitness;
    yield;
  }
}

export const improvedPbil: Method = {
  defaultPopulation: 50,
  evolve: (run) =>
    evolve(run, {
      selectionShare: run.settings.selectionShare ?? 0.2,
      learningRate: run.settings.learningRate ?? 0.25,
      bestLearningRate: run.settings.bestLearningRate ?? 0.02,
      eliteRetention: run.settings.eliteRetention ?? true,
      adaptiveMutation: run.settings.adaptiveMutation ?? true,
      mutations: run.settings.mutations ?? 4,
    }),
};

export const classicalPbil: Method = {
  defaultPopulation: 50,
  evolve: (run) =>
    evolve(run, {
      selectionShare: run.settings.selectionShare ?? 0.1,
      learningRate: run.settings.learningRate ?? 0.2,
      bestLearningRate: 0,
      eliteRetention: false,
      adaptiveMutation: false,
      mutations: run.settings.mutations ?? 1,
    }),
};
