import { seededRandom } from '../../core/random.js';
import type { DecodedLandscape } from './fitness.js';
import type { Ledger } from './ledger.js';
import { geneticAlgorithm } from './methods/genetic.js';
import { greyWolf } from './methods/grey-wolf.js';
import type { Method } from './methods/method.js';
import { particleSwarm } from './methods/particle-swarm.js';
import { classicalPbil, improvedPbil } from './methods/pbil.js';
import type { Polish } from './polish.js';
import type { SearchMethod, SearchSettings } from './methods/settings.js';

const METHODS: Record<SearchMethod, Method> = {
  pbil: improvedPbil,
  'pbil-classic': classicalPbil,
  ga: geneticAlgorithm,
  pso: particleSwarm,
  gwo: greyWolf,
};

/** The method's share of the budget. It is larger where the programme cannot see every cost. */
const METHOD_SHARE = { smooth: 0.4, rippled: 0.75 };
/** After this share of the generations, the best is finished once to see whether anything is left to find. */
const FIRST_LOOK = 0.5;
/** Generations that a method gets to find a schedule that keeps the limits, before the polish repairs one. */
const REPAIR_AFTER = 2;

/** The course of a run, the same for every method. Yields after each iteration, marking the method's own. */
export async function* iterate(
  landscape: DecodedLandscape,
  ledger: Ledger,
  polish: Polish | undefined,
  { method, seed, settings }: { method: SearchMethod; seed: number; settings: SearchSettings },
): AsyncGenerator<'method' | void, 'converged' | 'iterationLimit'> {
  landscape.fitness(new Float64Array(landscape.geneBits.length).fill(0.5));
  yield 'method';
  // Without genes nothing ties one period to the next, and the merit order is the optimum.
  if (landscape.geneBits.length === 0) return 'converged';

  if (polish?.hasEarlyStart) yield* polish.startEarly();

  const evaluations = Math.floor(ledger.left * (polish ? METHOD_SHARE[polish.isSmooth ? 'smooth' : 'rippled'] : 1));
  const population = Math.min(settings.population ?? METHODS[method].defaultPopulation, evaluations);
  const generations = Math.floor(evaluations / population);
  const evolution = METHODS[method].evolve({
    landscape,
    settings,
    random: seededRandom(seed),
    population,
    generations,
  });
  for (let generation = 1; generation <= generations && ledger.left >= population; generation++) {
    evolution.next();
    yield 'method';
    const needsRepair = generation === REPAIR_AFTER && ledger.best!.breachMw > 0;
    if (!polish || !(needsRepair || generation === Math.ceil(FIRST_LOOK * generations))) continue;
    yield await polish.finish(landscape.fittest!.setpoints);
    if (polish.isProven) return 'converged';
  }
  return polish ? yield* polish.improve(landscape.fittest!.setpoints) : 'iterationLimit';
}
