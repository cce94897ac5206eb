import { clamp } from '../../../core/numbers.js';
import { randomPopulation, type Method } from './method.js';

const ACCELERATION = 1.496;
const MAX_SPEED = 0.3;
/** A particle follows the best within this many places of it on a ring, which converges later than one leader does. */
const NEIGHBOURS = 2;

export const particleSwarm: Method = {
  defaultPopulation: 40,
  *evolve(run) {
    const { landscape, random, population } = run;
    const { inertia = 0.73 } = run.settings;
    const swarm = randomPopulation(run).map((best) => ({
      best,
      position: best.genes.slice(),
      velocity: new Float64Array(best.genes.length),
    }));
    for (;;) {
      yield;
      for (const [index, { best, position, velocity }] of swarm.entries()) {
        let leader = best;
        for (let offset = -NEIGHBOURS; offset <= NEIGHBOURS; offset++) {
          const neighbour = swarm.at((index + offset) % population)!.best;
          if (neighbour.fitness < leader.fitness) leader = neighbour;
        }
        for (let i = 0; i < position.length; i++) {
          const here = position[i]!;
          const pull = random() * (best.genes[i]! - here) + random() * (leader.genes[i]! - here);
          position[i] = clamp(here + clamp(inertia * velocity[i]! + ACCELERATION * pull, -MAX_SPEED, MAX_SPEED), 0, 1);
          velocity[i] = position[i]! - here;
        }
        const fitness = landscape.fitness(position);
        if (fitness > best.fitness) continue;
        best.genes.set(position);
        best.fitness = fitness;
      }
    }
  },
};
