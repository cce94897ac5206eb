import { seededRandom } from '../../core/random.js';
import { POLISH_SHARE } from './budget.js';
import type { Balancer } from './decoder/balancer.js';
import { Decoder } from './decoder/decoder.js';
import { referenceDispatch } from './decoder/reference.js';
import type { Ledger } from './ledger.js';
import { geneticAlgorithm } from './methods/genetic.js';
import { greyWolf } from './methods/grey-wolf.js';
import type { Landscape, Method } from './methods/method.js';
import { particleSwarm } from './methods/particle-swarm.js';
import { classicalPbil, improvedPbil } from './methods/pbil.js';
import { total } from './numbers.js';
import { Polish } from './polish/polish.js';
import type { SearchMethod, SearchSettings } from './settings.js';

const METHODS: Record<SearchMethod, Method> = {
  pbil: improvedPbil,
  'pbil-classic': classicalPbil,
  ga: geneticAlgorithm,
  pso: particleSwarm,
  gwo: greyWolf,
};

/** A breach is priced at this multiple of the dearest price. */
const BREACH_WEIGHT = 100;

/** Prices a breach so that any schedule which keeps the limits ranks above any that does not. */
function breachPenalty({ plant, dearestPrice, gas }: Balancer): (breachMw: number) => number {
  const perMw = BREACH_WEIGHT * dearestPrice * plant.stepHours;
  const fixed = perMw * total(plant.demandMw) + total(gas.map(({ unit }) => unit.commitment?.startupCost ?? 0));
  return (breachMw) => (breachMw > 0 ? fixed + perMw * breachMw : 0);
}

/** The course of a run, the same for every method. Yields after each iteration. */
export function* iterate(
  balancer: Balancer,
  ledger: Ledger,
  { method, seed, settings }: { method: SearchMethod; seed: number; settings: SearchSettings },
): Generator<void, 'converged' | 'iterationLimit'> {
  const reference = referenceDispatch(balancer.plant);
  const decoder = new Decoder(balancer, reference);
  const neutral = new Float64Array(decoder.geneBits.length).fill(0.5);
  ledger.record(decoder.decode(neutral));
  yield;
  if (neutral.length === 0) return 'converged';

  const polish =
    settings.polish === false ? undefined : new Polish(balancer, decoder.commitment.units, reference, ledger);
  const penalty = breachPenalty(balancer);
  const landscape: Landscape = {
    geneBits: decoder.geneBits,
    fitness(genes) {
      ledger.poll();
      const outcome = decoder.decode(genes);
      ledger.record(outcome);
      return outcome.cost + penalty(outcome.breachMw);
    },
  };

  const evaluations = Math.floor(ledger.left * (polish ? 1 - POLISH_SHARE : 1));
  const population = Math.min(settings.population ?? METHODS[method].defaultPopulation, evaluations);
  const generations = Math.floor(evaluations / population);
  const evolution = METHODS[method].evolve({
    landscape,
    settings,
    random: seededRandom(seed),
    population,
    generations,
  });
  for (let generation = 0; generation < generations; generation++) {
    evolution.next();
    yield;
  }
  return polish ? yield* polish.improve() : 'iterationLimit';
}
