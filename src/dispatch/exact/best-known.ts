import type { Bounds, Programme, PairChain } from '../parts/programme.js';
import type { ConvergencePoint } from '../result/result.js';
import { solveConvex } from './convex/convex.js';
import type { Candidate } from './directions.js';
import type { ConvexResult, ShouldStop, Solution } from './convex/solution.js';
import { negligibleCost } from './convex/units.js';
import type { PlanMix } from './plan-mix.js';

export const DEFAULT_TARGET_GAP_PERCENT = 0.005;
const SMALL_COLUMNS = 6000;

export interface ProgrammeOptions {
  shouldStop: ShouldStop;
  /** Whether to do with the bound so far, and look for a first solution. */
  shouldHurry?: ShouldStop;
  /** Whether to stop improving states, so that there is time to finish and price the best. */
  shouldWindUp?: ShouldStop;
  targetGapPercent?: number;
  /** Whether to branch even where that is unlikely to finish. */
  persistent?: boolean;
  onProgress?: (stage: string, bestCost: number | undefined) => void;
}

/** What is known of a programme so far: a proven bound and the best solution. Each stage brings them closer. */
export class BestKnown {
  lowerBound = -Infinity;
  best: Candidate | undefined;
  infeasible = false;
  /** Programmes solved. */
  iterations = 0;
  readonly convergence: ConvergencePoint[] = [];
  relaxed: Solution | undefined;
  /** Where the relaxation was solved as a mix of plans. */
  mix: PlanMix | undefined;
  /** The chains that a relaxation has run both ways at once. */
  readonly burners = new Set<PairChain>();
  private stage = 'bounding';

  constructor(
    readonly programme: Programme,
    public options: ProgrammeOptions,
  ) {}

  /** Whether a further solve takes only moments, by any method. */
  get isSmall(): boolean {
    return this.programme.columnCount <= SMALL_COLUMNS;
  }

  get targetGap(): number {
    return (this.options.targetGapPercent ?? DEFAULT_TARGET_GAP_PERCENT) / 100;
  }

  get isClosed(): boolean {
    return this.isWithin(this.targetGap);
  }

  get mustWindUp(): boolean {
    return this.options.shouldWindUp?.() ?? false;
  }

  /** Whether the best solution is proven to lie within this share of the optimum. */
  isWithin(gap: number): boolean {
    const cost = this.best?.solution.cost;
    return (
      cost !== undefined && cost - this.lowerBound <= Math.max(negligibleCost(this.programme), gap * Math.abs(cost))
    );
  }

  get isOver(): boolean {
    return this.infeasible || this.isClosed || this.options.shouldStop();
  }

  raiseBound(bound = -Infinity): void {
    if (bound > this.lowerBound) this.lowerBound = bound;
  }

  /** True when the candidate is the new best. */
  offer(candidate: Candidate | undefined): boolean {
    const toBeat = (this.best?.solution.cost ?? Infinity) - negligibleCost(this.programme) / 10;
    if (!candidate || !(candidate.solution.cost < toBeat)) return false;
    this.best = candidate;
    this.convergence.push({ iteration: this.iterations, bestCost: candidate.solution.cost });
    this.options.onProgress?.(this.stage, candidate.solution.cost);
    return true;
  }

  beginIteration(stage: string): void {
    this.iterations++;
    this.stage = stage;
    this.options.onProgress?.(stage, this.best?.solution.cost);
  }

  readonly solveWithin = (bounds: Bounds, shouldStop = this.options.shouldStop): Promise<ConvexResult> => {
    this.beginIteration('choosing states and directions');
    return solveConvex(this.programme, bounds, shouldStop);
  };
}
