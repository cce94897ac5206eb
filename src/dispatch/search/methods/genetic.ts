import { clamp } from '../../../core/numbers.js';
import { randomInteger } from '../../../core/random.js';
import { byFitness, randomPopulation, type Individual, type Method } from './method.js';

/** Of polynomial mutation: the higher, the smaller the usual step. */
const DISTRIBUTION_INDEX = 3;

/** Real-coded, with binary tournaments, uniform crossover and polynomial mutation; parents compete with children. */
export const geneticAlgorithm: Method = {
  defaultPopulation: 50,
  *evolve(run) {
    const { landscape, random, population, settings } = run;
    const { crossoverRate = 0.9, mutations = 4 } = settings;
    const mutationChance = Math.min(0.5, mutations / landscape.geneBits.length);
    let parents = randomPopulation(run).sort(byFitness);
    const anyRank = () => randomInteger(random, 0, population - 1);
    const tournament = () => parents[Math.min(anyRank(), anyRank())]!.genes;

    const breed = (): Individual => {
      const genes = tournament().slice();
      const mate = random() < crossoverRate ? tournament() : genes;
      for (let i = 0; i < genes.length; i++) {
        if (random() < 0.5) genes[i] = mate[i]!;
        if (random() >= mutationChance) continue;
        const draw = 2 * random() - 1;
        const step = Math.sign(draw) * (1 - Math.abs(draw) ** (1 / (DISTRIBUTION_INDEX + 1)));
        genes[i] = clamp(genes[i]! + step, 0, 1);
      }
      return { genes, fitness: landscape.fitness(genes) };
    };

    for (;;) {
      yield;
      parents = [...Array.from({ length: population }, breed), ...parents].sort(byFitness).slice(0, population);
    }
  },
};
