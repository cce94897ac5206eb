import type { Bounds, Programme, StoreChain } from '../parts/programme.js';
import type { ConvergencePoint } from '../result/result.js';
import { solveConvex } from './convex.js';
import type { Candidate } from './directions.js';
import type { ConvexOutcome, ShouldStop, Solution } from './solution.js';

export const DEFAULT_TARGET_GAP_PERCENT = 0.005;
/** In currency: a gap that counts as closed whatever the cost. */
export const ABSOLUTE_GAP = 1e-6;
const SMALL_COLUMNS = 6000;

export interface ProgrammeOptions {
  shouldStop: ShouldStop;
  /** By when `shouldStop` will be true at the latest; it lets HiGHS end work during which it does not ask. */
  secondsLeft?: () => number;
  targetGapPercent?: number;
  /** Whether to branch even where that is unlikely to finish. */
  persistent?: boolean;
  onProgress?: (stage: string, bestCost: number | undefined) => void;
}

/** What is known of a programme so far: a proven bound and the best solution. Each stage brings them closer. */
export class Standing {
  lowerBound = -Infinity;
  best: Candidate | undefined;
  infeasible = false;
  /** Programmes solved. */
  iterations = 0;
  readonly convergence: ConvergencePoint[] = [];
  relaxed: Solution | undefined;
  /** The stores that a relaxation has run both ways at once. */
  readonly burners = new Set<StoreChain>();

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
    const cost = this.best?.solution.cost;
    return cost !== undefined && cost - this.lowerBound <= Math.max(ABSOLUTE_GAP, this.targetGap * Math.abs(cost));
  }

  get isOver(): boolean {
    return this.infeasible || this.isClosed || this.options.shouldStop();
  }

  raiseBound(bound = -Infinity): void {
    if (bound > this.lowerBound) this.lowerBound = bound;
  }

  /** True when the candidate is the new best. */
  offer(candidate: Candidate | undefined): boolean {
    const toBeat = (this.best?.solution.cost ?? Infinity) - ABSOLUTE_GAP / 10;
    if (!candidate || !(candidate.solution.cost < toBeat)) return false;
    this.best = candidate;
    this.convergence.push({ iteration: this.iterations, bestCost: candidate.solution.cost });
    return true;
  }

  beginIteration(stage: string): void {
    this.iterations++;
    this.options.onProgress?.(stage, this.best?.solution.cost);
  }

  readonly solveWithin = (bounds: Bounds, shouldStop = this.options.shouldStop): Promise<ConvexOutcome> => {
    this.beginIteration('choosing states and directions');
    return solveConvex(this.programme, bounds, shouldStop);
  };
}
