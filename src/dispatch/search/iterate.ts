import { seededRandom } from '../../core/random.js';
import { POLISH_SHARE } from './budget.js';
import type { Balancer } from './decoder/balancer.js';
import { Decoder } from './decoder/decoder.js';
import { referenceDispatch } from './decoder/reference.js';
import { DecodedLandscape } from './fitness.js';
import type { Ledger } from './ledger.js';
import { geneticAlgorithm } from './methods/genetic.js';
import { greyWolf } from './methods/grey-wolf.js';
import type { Method } from './methods/method.js';
import { particleSwarm } from './methods/particle-swarm.js';
import { classicalPbil, improvedPbil } from './methods/pbil.js';
import { Polish } from './polish/polish.js';
import type { SearchMethod, SearchSettings } from './settings.js';

const METHODS: Record<SearchMethod, Method> = {
  pbil: improvedPbil,
  'pbil-classic': classicalPbil,
  ga: geneticAlgorithm,
  pso: particleSwarm,
  gwo: greyWolf,
};

/** Generations that a method gets to find a schedule that keeps the limits, before the polish repairs one. */
const REPAIR_AFTER = 2;

/** The course of a run, the same for every method. Yields after each iteration, marking those before the polish. */
export function* iterate(
  balancer: Balancer,
  ledger: Ledger,
  { method, seed, settings }: { method: SearchMethod; seed: number; settings: SearchSettings },
): Generator<'method' | void, 'converged' | 'iterationLimit'> {
  const reference = referenceDispatch(balancer.plant);
  const decoder = new Decoder(balancer, reference);
  const landscape = new DecodedLandscape(balancer, decoder, ledger);
  landscape.fitness(new Float64Array(decoder.geneBits.length).fill(0.5));
  yield 'method';
  // Without genes nothing ties one period to the next, and the merit order is the optimum.
  if (decoder.geneBits.length === 0) return 'converged';

  const polish =
    settings.polish === false ? undefined : new Polish(balancer, decoder.commitment.units, reference, ledger);
  const evaluations = Math.floor(ledger.left * (polish ? 1 - POLISH_SHARE : 1));
  const population = Math.min(settings.population ?? METHODS[method].defaultPopulation, evaluations);
  const generations = Math.floor(evaluations / population);
  const random = seededRandom(seed);
  const evolution = METHODS[method].evolve({ landscape, settings, random, population, generations });
  for (let generation = 1; generation <= generations && ledger.left >= population; generation++) {
    evolution.next();
    if (generation === REPAIR_AFTER && ledger.best!.breachMw > 0) polish?.repair();
    yield 'method';
  }
  return polish ? yield* polish.improve(landscape.fittest!.setpoints, random) : 'iterationLimit';
}
