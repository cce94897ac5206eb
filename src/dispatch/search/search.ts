import { clamp } from '../../core/numbers.js';
import type { Setpoints } from '../assets/registry.js';
import type { BestKnown } from '../exact/best-known.js';
import { unitsOf } from '../exact/convex/units.js';
import { readColumns } from '../parts/model-context.js';
import type { PlantModel } from '../programme/plant.js';
import type { ConvergencePoint } from '../result/result.js';
import { Balancer } from './balancer.js';
import { Decoder } from './decoder.js';
import { DecodedLandscape } from './fitness.js';
import { iterate } from './iterate.js';
import { Interrupted, Ledger } from './ledger.js';
import { Polish } from './polish.js';
import type { SearchMethod, SearchSettings } from './methods/settings.js';

/** Asset-periods that a run may work through by default. */
const DEFAULT_WORK = 8e7;
/** A tenth of what the verifier allows. */
const TOLERANCE_MW = 1e-7;
/** A gap this small is rounding, and nothing is left to search for. */
export const SEARCH_GAP_PERCENT = 1e-6;

export interface SearchOptions {
  method: SearchMethod;
  seed: number;
  settings?: SearchSettings;
  /** How many searches went before this one. A later one is more patient. */
  attempt?: number;
  /** Gives exactly the result of a run that was stopped with this many `iterations`. */
  maxIterations?: number;
  /** Called after each iteration with the share of the budget used. */
  onProgress?: (fraction: number, bestCost?: number) => void;
}

export interface SearchResult {
  /** The best schedule that keeps every limit, and its cost; undefined when none was found. */
  setpoints: Setpoints | undefined;
  cost: number | undefined;
  /** Iteration 0 is the plain merit order. Then come the method's generations and the steps of the polish. */
  convergence: ConvergencePoint[];
  /** Completed ones; the work of an iteration that was cut short is dropped. */
  iterations: number;
  evaluations: number;
  bestIteration: number;
  /** The iteration of the method's last generation. */
  generations: number;
  /** `converged`: nothing was left to try. `iterationLimit`: the budget was used, or `maxIterations` reached. */
  stoppedBy: 'converged' | 'iterationLimit' | 'shouldStop';
}

/**
 * `known` is what the relaxation of the model's programme has shown. Its `shouldStop` is polled every few milliseconds, at
 * points that depend on the case, the settings and the seed alone, and it is offered what the polish finds.
 */
export async function searchSchedule(
  model: PlantModel,
  known: BestKnown,
  options: SearchOptions,
): Promise<SearchResult> {
  const { method, seed, settings = {}, maxIterations = Infinity, onProgress } = options;
  const balancer = new Balancer(model.plant, TOLERANCE_MW * Math.min(1, unitsOf(known.programme).powerMw));
  const affordable = clamp(Math.round(DEFAULT_WORK / (model.plant.periods * (balancer.assetCount + 10))), 400, 20_000);
  const ledger = new Ledger(settings.evaluations ?? affordable, known.options.shouldStop);
  const polish = settings.polish === false ? undefined : new Polish(model, known, ledger, seed, options.attempt);
  const relaxed = polish && known.relaxed?.values;
  const onShares = relaxed && known.programme.states.map(({ on }) => readColumns(on, relaxed));
  const result: SearchResult = {
    setpoints: undefined,
    cost: undefined,
    convergence: [],
    iterations: 0,
    evaluations: 0,
    bestIteration: 0,
    generations: 0,
    stoppedBy: 'iterationLimit',
  };

  const steps = iterate(new DecodedLandscape(new Decoder(balancer, onShares), ledger), ledger, polish, {
    method,
    seed,
    settings,
  });
  try {
    for (let iteration = 0; iteration <= maxIterations; iteration++) {
      const step = await steps.next();
      if (step.done) {
        result.stoppedBy = step.value;
        break;
      }
      const { best } = ledger;
      if (best?.breachMw === 0) {
        result.setpoints = best.setpoints;
        if (best.cost < (result.cost ?? Infinity)) {
          Object.assign(result, { cost: best.cost, bestIteration: iteration });
          result.convergence.push({ iteration, bestCost: best.cost });
        }
      }
      if (step.value === 'method') result.generations = iteration;
      result.iterations = iteration;
      result.evaluations = ledger.evaluations;
      onProgress?.(ledger.evaluations / ledger.budget, result.cost);
    }
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    result.stoppedBy = 'shouldStop';
  }
  if (result.cost !== undefined && result.bestIteration < result.iterations) {
    result.convergence.push({ iteration: result.iterations, bestCost: result.cost });
  }
  return result;
}
