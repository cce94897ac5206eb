import type { ResolvedCase } from '../plant/resolved.js';
import type { ConvergencePoint } from '../result/result.js';
import type { Setpoints } from '../plant/schedule.js';
import { defaultEvaluations } from './budget.js';
import { Balancer } from './decoder/balancer.js';
import { iterate } from './iterate.js';
import { Interrupted, Ledger } from './ledger.js';
import type { SearchMethod, SearchSettings } from './settings.js';

export interface SearchOptions {
  method: SearchMethod;
  seed: number;
  settings?: SearchSettings;
  /** Gives exactly the result of a run that `shouldStop` ended with this many `iterations`. */
  maxIterations?: number;
  /** Polled every few milliseconds, at points that depend on the case, the settings and the seed alone. */
  shouldStop?: () => boolean;
  /** Called after each iteration with the share of the budget used. */
  onProgress?: (fraction: number, bestCost?: number) => void;
}

export interface SearchResult {
  /** The best schedule that keeps every limit, and its cost; undefined when none was found. */
  setpoints: Setpoints | undefined;
  cost: number | undefined;
  /** Iteration 0 is the plain merit order. Then come the method's generations, then the steps of the polish. */
  convergence: ConvergencePoint[];
  /** Completed ones; the work of an iteration that was cut short is dropped. */
  iterations: number;
  evaluations: number;
  bestIteration: number;
  /** How many of the iterations were the method's generations. */
  generations: number;
  /** The best schedule after the last of them, to compare methods by. */
  beforePolish: Setpoints | undefined;
  /** `converged`: nothing was left to try. `iterationLimit`: the budget was used, or `maxIterations` reached. */
  stoppedBy: 'converged' | 'iterationLimit' | 'shouldStop';
}

export function searchSchedule(plant: ResolvedCase, options: SearchOptions): SearchResult {
  const { method, seed, settings = {}, maxIterations = Infinity, shouldStop = () => false, onProgress } = options;
  const balancer = new Balancer(plant);
  const ledger = new Ledger(balancer, settings.evaluations ?? defaultEvaluations(plant), shouldStop);
  const result: SearchResult = {
    setpoints: undefined,
    cost: undefined,
    convergence: [],
    iterations: 0,
    evaluations: 0,
    bestIteration: 0,
    generations: 0,
    beforePolish: undefined,
    stoppedBy: 'iterationLimit',
  };

  const steps = iterate(balancer, ledger, { method, seed, settings });
  try {
    for (let iteration = 0; iteration <= maxIterations; iteration++) {
      const step = steps.next();
      if (step.done) {
        result.stoppedBy = step.value;
        break;
      }
      const { best } = ledger;
      if (best?.breachMw === 0 && best.setpoints !== result.setpoints) {
        Object.assign(result, { setpoints: best.setpoints, cost: best.cost, bestIteration: iteration });
        result.convergence.push({ iteration, bestCost: best.cost });
      }
      if (step.value === 'method') Object.assign(result, { generations: iteration, beforePolish: result.setpoints });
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
