import type { Bounds } from '../parts/programme.js';
import type { ConvergencePoint } from '../result/result.js';
import { solveConvex } from './convex/convex.js';
import { FEW_STATES } from './decompose.js';
import type { Candidate } from './directions.js';
import { Neighbourhoods } from './neighbourhoods.js';
import { closeGap } from './outer-approximation.js';
import { arePinned } from './pinned.js';
import { relax } from './relax.js';
import { completeStates, finishDraft, replanChains, round, roundMix } from './rounding.js';
import { solveBySimplex } from './convex/simplex.js';
import { toTheEnd } from './convex/solution.js';
import { breakTies, withOpenDirections } from './ties.js';
import { breakTiesOfStates } from './tied-states.js';
import { countTwins } from './twins.js';
import { BestKnown, DEFAULT_TARGET_GAP_PERCENT } from './best-known.js';

export interface Finished extends Candidate {
  /** The duals may be one choice among several, and the programme is small enough to find out. */
  dualsInDoubt: boolean;
  isSmall: boolean;
}

type ProgrammeResult = { iterations: number; lowerBound: number; convergence: ConvergencePoint[] } & (
  ({ status: 'solved' } & Finished) | { status: 'infeasible' | 'unknown' }
);

/** Neighbourhoods in a row without a gain, after which no more are tried. */
const MAX_FAILURES = 40;

/** Runs the stages from the cheapest to the dearest; each does nothing once the gap is closed. */
export class ProgrammeSolver extends BestKnown {
  async solve({ maxNodes, pricedRows }: { maxNodes?: number; pricedRows?: number[] } = {}): Promise<ProgrammeResult> {
    await relax(this);
    await round(this);
    await replanChains(this);
    // A limit on nodes asks for little work.
    const hasManyStates = maxNodes === undefined && this.programme.binaries.length > FEW_STATES;
    if (hasManyStates && !this.infeasible) await this.improveStates();
    const shouldWindUp = hasManyStates && this.best ? this.options.shouldWindUp : undefined;
    await closeGap(this, { maxNodes, shouldWindUp });
    // Only a plan is priced; for the programmes that serve it, any of the tied states will do.
    if (pricedRows) await breakTiesOfStates(this);
    return this.finish(pricedRows);
  }

  /** This work is counted and ends by itself, so among many units it goes on beyond the gap that a fleet is given. */
  private async improveStates(): Promise<void> {
    const aim = this.mix && !this.options.persistent ? DEFAULT_TARGET_GAP_PERCENT / 100 : this.targetGap;
    const goesOn = () => !this.isWithin(aim) && !this.options.shouldStop() && !this.mustWindUp;
    if (goesOn()) await roundMix(this, 'patient');
    if (goesOn()) await countTwins(this);
    const near = goesOn() ? Neighbourhoods.of(this, 1) : undefined;
    while (near && near.failures < MAX_FAILURES && !near.areAll && goesOn()) await near.step();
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
    await finishDraft(this);
    const { programme, best, iterations, lowerBound, convergence, isSmall } = this;
    const effort = { iterations, lowerBound, convergence };
    if (!best) return { status: this.infeasible ? 'infeasible' : 'unknown', ...effort };
    if (best.isDraft) return { status: 'solved', ...best, dualsInDoubt: false, isSmall, ...effort };
    const shouldStop = isSmall ? toTheEnd(this.options.shouldStop) : this.options.shouldStop;
    const open = await withOpenDirections(programme, best, shouldStop, this.relaxed);
    const dualsInDoubt =
      isSmall && programme.columnCount > 0 && !(pricedRows && arePinned(programme, open, pricedRows));
    const solution = await breakTies(programme, open, dualsInDoubt ? solveBySimplex : solveConvex, shouldStop);
    return { status: 'solved', bounds: open.bounds, solution, dualsInDoubt, isSmall, ...effort };
  }
}
