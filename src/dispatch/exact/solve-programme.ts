import type { Bounds } from '../parts/programme.js';
import type { ConvergencePoint } from '../result/result.js';
import { dive, type Candidate } from './directions.js';
import { closeGap } from './outer-approximation.js';
import { arePinned } from './pinned.js';
import { relax } from './relax.js';
import { completeStates, replanStores, round } from './rounding.js';
import { solveBySimplex } from './simplex.js';
import { neverStop } from './solution.js';
import { ABSOLUTE_GAP, Standing } from './standing.js';

export { DEFAULT_TARGET_GAP_PERCENT } from './standing.js';

export interface Finished extends Candidate {
  /** The duals may be one choice among several, and the programme is small enough to find out. */
  dualsInDoubt: boolean;
}

type ProgrammeResult = { iterations: number; lowerBound: number; convergence: ConvergencePoint[] } & (
  ({ status: 'solved' } & Finished) | { status: 'infeasible' | 'unknown' }
);

/** Runs the stages from the cheapest to the dearest; each does nothing once the gap is closed. */
export class ProgrammeSolver extends Standing {
  async solve({ maxNodes, pricedRows }: { maxNodes?: number; pricedRows?: number[] } = {}): Promise<ProgrammeResult> {
    await relax(this);
    await round(this);
    await replanStores(this);
    await closeGap(this, { maxNodes });
    return this.finish(pricedRows);
  }

  /** In place of `solve`, for bounds that fix every state. It proves no useful bound. */
  complete(bounds: Bounds): Promise<void> {
    return completeStates(this, bounds);
  }

  /**
   * Moves the best solution of a small programme to a vertex, which the interior-point method does not give where costs
   * tie. That is skipped when the duals of `pricedRows` are unique.
   */
  async finish(pricedRows?: number[]): Promise<ProgrammeResult> {
    const { programme, best, iterations, lowerBound, convergence } = this;
    const effort = { iterations, lowerBound, convergence };
    if (!best) return { status: this.infeasible ? 'infeasible' : 'unknown', ...effort };
    if (!this.isSmall || programme.columnCount === 0 || (pricedRows && arePinned(programme, best, pricedRows))) {
      return { status: 'solved', ...best, dualsInDoubt: false, ...effort };
    }
    const { values, cost } = best.solution;
    const vertex = await dive(programme, (bounds) => solveBySimplex(programme, bounds, neverStop, values), best.bounds);
    const isAsGood = vertex && vertex.solution.cost <= cost + ABSOLUTE_GAP + 1e-8 * Math.abs(cost);
    return { status: 'solved', ...(isAsGood ? vertex : best), dualsInDoubt: true, ...effort };
  }
}
