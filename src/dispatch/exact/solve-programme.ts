import type { Bounds } from '../parts/programme.js';
import type { ConvergencePoint } from '../result/result.js';
import { solveConvex } from './convex/convex.js';
import type { Candidate } from './directions.js';
import { closeGap } from './outer-approximation.js';
import { arePinned } from './pinned.js';
import { relax } from './relax.js';
import { completeStates, replanChains, round } from './rounding.js';
import { solveBySimplex } from './convex/simplex.js';
import { toTheEnd } from './convex/solution.js';
import { breakTies, withOpenDirections } from './ties.js';
import { breakTiesOfStates } from './tied-states.js';
import { BestKnown } from './best-known.js';

export interface Finished extends Candidate {
  /** The duals may be one choice among several, and the programme is small enough to find out. */
  dualsInDoubt: boolean;
  isSmall: boolean;
}

type ProgrammeResult = { iterations: number; lowerBound: number; convergence: ConvergencePoint[] } & (
  ({ status: 'solved' } & Finished) | { status: 'infeasible' | 'unknown' }
);

/** Runs the stages from the cheapest to the dearest; each does nothing once the gap is closed. */
export class ProgrammeSolver extends BestKnown {
  async solve({ maxNodes, pricedRows }: { maxNodes?: number; pricedRows?: number[] } = {}): Promise<ProgrammeResult> {
    await relax(this);
    await round(this);
    await replanChains(this);
    await closeGap(this, { maxNodes });
    // Only a plan is priced; for the programmes that serve it, any of the tied states will do.
    if (pricedRows) await breakTiesOfStates(this);
    return this.finish(pricedRows);
  }

  /** In place of `solve`, for bounds that fix every state. It proves no useful bound. */
  complete(bounds: Bounds): Promise<void> {
    return completeStates(this, bounds);
  }

  /**
   * Applies the rule for ties to the best solution. The interior-point method ends midway between whatever still ties,
   * so a small programme goes to a vertex instead, unless the duals of `pricedRows` are unique.
   */
  async finish(pricedRows?: number[]): Promise<ProgrammeResult> {
    const { programme, best, iterations, lowerBound, convergence, isSmall } = this;
    const effort = { iterations, lowerBound, convergence };
    if (!best) return { status: this.infeasible ? 'infeasible' : 'unknown', ...effort };
    const shouldStop = isSmall ? toTheEnd(this.options.shouldStop) : this.options.shouldStop;
    const open = await withOpenDirections(programme, best, shouldStop, this.relaxed);
    const dualsInDoubt =
      isSmall && programme.columnCount > 0 && !(pricedRows && arePinned(programme, open, pricedRows));
    const solution = await breakTies(programme, open, dualsInDoubt ? solveBySimplex : solveConvex, shouldStop);
    return { status: 'solved', bounds: open.bounds, solution, dualsInDoubt, isSmall, ...effort };
  }
}
