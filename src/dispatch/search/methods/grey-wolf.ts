import { clamp } from '../../../core/numbers.js';
import { byFitness, randomPopulation, type Method } from './method.js';

const LEADERS = 3;
/** The coefficient a falls from this to 0 over the run. The usual 2 converges too early on these cases. */
const INITIAL_REACH = 3;

/** The grey wolf optimiser. Its steps shrink towards the origin, so that is put at the neutral gene, 0.5. */
export const greyWolf: Method = {
  defaultPopulation: 100,
  *evolve(run) {
    const { landscape, random, generations } = run;
    let pack = randomPopulation(run);
    let leaders = pack.toSorted(byFitness).slice(0, LEADERS);
    for (let generation = 1; ; generation++) {
      yield;
      const reach = INITIAL_REACH * (1 - generation / generations);
      pack = pack.map((wolf) => {
        const genes = new Float64Array(wolf.genes.length);
        for (let i = 0; i < genes.length; i++) {
          let sum = 0;
          for (const leader of leaders) {
            const prey = leader.genes[i]!;
            const distance = Math.abs(2 * random() * (prey - 0.5) - (wolf.genes[i]! - 0.5));
            sum += prey - reach * (2 * random() - 1) * distance;
          }
          genes[i] = clamp(sum / LEADERS, 0, 1);
        }
        return { genes, fitness: landscape.fitness(genes) };
      });
      leaders = [...pack, ...leaders].sort(byFitness).slice(0, LEADERS);
    }
  },
};
