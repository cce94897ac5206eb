import type { Bounds, ExclusivePair, Programme } from '../model/programme.js';
import type { ConvergencePoint } from '../result.js';
import { branchAndCut } from './branch.js';
import { solveConvex, withPerspectiveCuts } from './convex.js';
import { brokenPairs, dive, followPlans, keepLargerSides, storesWith, type Candidate } from './directions.js';
import { dualBound, priceStores } from './duality.js';
import { solveBySimplex } from './simplex.js';
import { neverStop, type ShouldStop, type Solution } from './solution.js';
import { fixStates, roundStates } from './states.js';

export const DEFAULT_TARGET_GAP_PERCENT = 0.005;
const ABSOLUTE_GAP = 1e-6;
const ROUNDING_THRESHOLDS = [0.5, 0.2, 0.001];
const MAX_BRANCH_ROUNDS = 30;
/** Past these sizes the simplex method, and branching, take longer than they are worth. */
const MAX_SIMPLEX_COLUMNS = 6000;
const MAX_BRANCH = { columns: 40_000, directions: 250 };

export interface ProgrammeOptions {
  shouldStop: ShouldStop;
  targetGapPercent?: number;
  onProgress?: (stage: string, bestCost: number | undefined) => void;
}

export type ProgrammeResult = { iterations: number; lowerBound: number; convergence: ConvergencePoint[] } & (
  ({ status: 'solved' } & Candidate) | { status: 'infeasible' | 'unknown' }
);

/** Narrows the distance between a proven bound and the best solution, from the cheapest means to the dearest. */
export class ProgrammeSolver {
  lowerBound: number;
  best: Candidate | undefined;
  infeasible = false;
  iterations = 0;
  readonly convergence: ConvergencePoint[] = [];
  private relaxed: Solution | undefined;

  constructor(
    private readonly programme: Programme,
    private options: ProgrammeOptions,
  ) {
    this.lowerBound = dualBound(programme);
  }

  private get targetGap(): number {
    return Math.min(1e6, (this.options.targetGapPercent ?? DEFAULT_TARGET_GAP_PERCENT) / 100);
  }

  get isClosed(): boolean {
    const cost = this.best?.solution.cost;
    return cost !== undefined && cost - this.lowerBound <= Math.max(ABSOLUTE_GAP, this.targetGap * Math.abs(cost));
  }

  private get isOver(): boolean {
    return this.infeasible || this.isClosed || this.options.shouldStop();
  }

  continueWith(options: ProgrammeOptions): this {
    this.options = options;
    return this;
  }

  async solve(maxNodes?: number): Promise<ProgrammeResult> {
    await this.relax();
    await this.round();
    await this.branch(maxNodes);
    return this.finish();
  }

  /** Solves the convex relaxation, which is all that an ordinary case needs. */
  async relax(): Promise<void> {
    const { programme } = this;
    const relaxation = withPerspectiveCuts(programme);
    this.iterations++;
    this.report('relaxing');
    const outcome = await solveConvex(relaxation, relaxation, this.options.shouldStop);
    if (outcome.status === 'infeasible') return void (this.infeasible = true);
    this.raiseBound(dualBound(relaxation, outcome.status === 'solved' ? outcome.solution.rowDuals : outcome.rowDuals));
    if (outcome.status === 'unknown') return;
    const { values, rowDuals } = (this.relaxed = outcome.solution);
    const broken = brokenPairs(programme, values);
    if (broken.length === 0 && programme.states.length === 0) this.offer({ bounds: programme, solution: this.relaxed });
    const stores = storesWith(programme, broken);
    if (stores.length > 0) this.raiseBound(priceStores(relaxation, rowDuals, stores, this.options.shouldStop)?.bound);
  }

  /** Turns the relaxation into solutions by rounding its states and choosing directions for its stores. */
  async round(): Promise<void> {
    const { programme, relaxed } = this;
    if (!relaxed || this.isOver) return;
    if (programme.states.length === 0) return this.direct(programme, relaxed);
    const tried = new Set<string>();
    for (const threshold of ROUNDING_THRESHOLDS) {
      const bounds = fixStates(programme, (chain) => roundStates(chain, programme, relaxed.values, threshold));
      const pattern = programme.binaries.map((column) => bounds.upper[column]).join('');
      if (tried.has(pattern) || this.isOver) continue;
      tried.add(pattern);
      await this.complete(bounds);
    }
  }

  /** Finds the best solution that it can within bounds that fix every state. */
  async complete(bounds: Bounds): Promise<void> {
    const outcome = await this.solveWithin(bounds);
    if (outcome.status === 'solved') await this.direct(bounds, outcome.solution);
  }

  /** Outer approximation: branch on tangents, cost the result truly, add tangents there, and repeat. */
  async branch(maxNodes = 2 ** 31 - 1): Promise<void> {
    const { programme, relaxed, options } = this;
    if (!relaxed) return;
    const pairs = new Set<ExclusivePair>(brokenPairs(programme, relaxed.values));
    const points = [relaxed.values, ...(this.best ? [this.best.solution.values] : [])];
    for (let round = 0; round < MAX_BRANCH_ROUNDS && !this.isOver; round++) {
      const tooLarge = programme.columnCount > MAX_BRANCH.columns || pairs.size > MAX_BRANCH.directions;
      if ((tooLarge && this.best) || pairs.size + programme.states.length === 0) return;
      this.report('branching');
      this.iterations++;
      const outcome = await branchAndCut(programme, {
        pairs: [...pairs],
        points,
        incumbent: this.best?.solution.values,
        relativeGap: tooLarge ? 1 : this.targetGap / 2,
        maxNodes,
        shouldStop: options.shouldStop,
      });
      if (outcome.status === 'infeasible') return void (this.infeasible = !this.best);
      const boundBefore = this.lowerBound;
      const pairsBefore = pairs.size;
      this.raiseBound(outcome.bound);
      const { values } = outcome;
      if (!values) return;
      const states = fixStates(programme, (chain) => chain.on.map((column) => Math.round(values[column]!)));
      // What branching found before the time ran out is worth the moment that it takes to finish it.
      const found = await dive(
        programme,
        (b) => this.solveWithin(b, neverStop),
        keepLargerSides(states, [...pairs], values),
      );
      this.offer(found);
      if (process.env.LOG)
        console.log('round', pairs.size, this.lowerBound, this.best?.solution.cost, process.cpuUsage().user / 1e3);
      for (const pair of brokenPairs(programme, values)) pairs.add(pair);
      points.push(values, ...(found ? [found.solution.values] : []));
      const stuck = round > 1 && this.lowerBound === boundBefore && pairs.size === pairsBefore;
      if (outcome.status === 'cutShort' || stuck) return;
    }
  }

  /** Moves the best solution of a small programme to a vertex, where prices are those of the marginal asset. */
  async finish(): Promise<ProgrammeResult> {
    const { programme, best } = this;
    if (best && programme.columnCount > 0 && programme.columnCount <= MAX_SIMPLEX_COLUMNS) {
      const solve = (bounds: Bounds) => solveBySimplex(programme, bounds, neverStop, best.solution.values);
      const vertex = await dive(programme, solve, best.bounds);
      const allowance = ABSOLUTE_GAP + 1e-8 * Math.abs(best.solution.cost);
      if (vertex && vertex.solution.cost <= best.solution.cost + allowance) this.best = vertex;
    }
    const { iterations, lowerBound, convergence } = this;
    if (this.best) return { status: 'solved', ...this.best, iterations, lowerBound, convergence };
    return { status: this.infeasible ? 'infeasible' : 'unknown', iterations, lowerBound, convergence };
  }

  private async direct(bounds: Bounds, solution: Solution): Promise<void> {
    const { programme } = this;
    const solve = (narrowed: Bounds) => this.solveWithin(narrowed);
    const stores = storesWith(programme, brokenPairs(programme, solution.values));
    const priced =
      stores.length > 0 ? priceStores(programme, solution.rowDuals, stores, this.options.shouldStop) : undefined;
    let planned = priced && (await dive(programme, solve, followPlans(programme, bounds, priced.plans)));
    this.offer(planned ?? (await dive(programme, solve, bounds, solution)));
    for (let round = 0; planned && round < Number(process.env.R ?? 0); round++) {
      const again = priceStores(programme, planned.solution.rowDuals, stores, this.options.shouldStop)!;
      const K = Number(process.env.K ?? 1);
      const next = await dive(
        programme,
        solve,
        followPlans(
          programme,
          planned.bounds,
          [...again.plans].filter((_, i) => i % K === round % K),
        ),
      );
      if (process.env.LOG)
        console.log(
          planned.solution.cost,
          again.bound,
          next?.solution.cost,
          this.iterations,
          process.cpuUsage().user / 1e3,
        );
      this.raiseBound(again.bound);
      if (next && next.solution.cost < planned.solution.cost) this.offer((planned = next));
    }
  }

  private solveWithin(bounds: Bounds, shouldStop = this.options.shouldStop) {
    this.iterations++;
    this.report('choosing states and directions');
    return solveConvex(this.programme, bounds, shouldStop);
  }

  private raiseBound(bound = -Infinity): void {
    if (bound > this.lowerBound) this.lowerBound = bound;
  }

  private offer(candidate: Candidate | undefined): void {
    if (!candidate || candidate.solution.cost >= (this.best?.solution.cost ?? Infinity)) return;
    this.best = candidate;
    this.convergence.push({ iteration: this.iterations, bestCost: candidate.solution.cost });
  }

  private report(stage: string): void {
    this.options.onProgress?.(stage, this.best?.solution.cost);
  }
}

export function solveProgramme(programme: Programme, options: ProgrammeOptions): Promise<ProgrammeResult> {
  return new ProgrammeSolver(programme, options).solve();
}
