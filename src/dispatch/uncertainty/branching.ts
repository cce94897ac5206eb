import { brokenPairs } from '../exact/directions.js';
import { negligibleCost } from '../exact/convex/units.js';
import type { ExclusivePair, Programme } from '../parts/programme.js';
import type { ConvergencePoint } from '../result/result.js';
import type { Fix, Relaxation, Relaxed } from './relaxation.js';

const WHOLE = 1e-9;
/** Until states and directions are chosen, squares are costed to this share, or the target gap if that is wider. */
const ROUGH_GAP = 1e-3;
/** A small case gets its quadratic costs, and so its position, far more exactly than the gap asks for. */
const FINE = { gap: 1e-10, work: 1e7 };
/** After this many rounds of one direction a chain, all that are still broken are chosen at once. */
const PATIENT_ROUNDS = 24;

interface Node {
  bound: number;
  fixes: Fix[];
  /** The commitment is whole here, and only the directions of stores and trades are open. */
  committed: boolean;
}

export interface SearchLimits {
  /** As a share of the cost. */
  targetGap: number;
  /** The part of that which may be left in the costing of squares. */
  squaresShare: number;
  /** In the relaxation's measure. The search goes past it only while it has no solution. */
  workLimit: number;
  onImprovement: (cost: number) => void;
}

/**
 * Branch and bound over the shared commitment first and the directions second. With many trajectories that burn power in
 * their stores the directions cannot be closed; the bound is then that of the branches left open.
 */
export class BranchAndBound {
  best: Relaxed | undefined;
  readonly convergence: ConvergencePoint[] = [];
  private readonly open: Node[] = [{ bound: -Infinity, fixes: [], committed: false }];
  private closedBound = Infinity;
  private stopped = false;

  constructor(
    private readonly programme: Programme,
    private readonly relaxation: Relaxation,
    private readonly limits: SearchLimits,
  ) {}

  /** Infinity proves that there is no solution. */
  get lowerBound(): number {
    return this.open.reduce((least, node) => Math.min(least, node.bound), this.closedBound);
  }

  get isClosed(): boolean {
    return this.cannotImprove(this.lowerBound);
  }

  search(): void {
    while (this.open.length > 0 && this.mayContinue) {
      this.open.sort((a, b) => Number(b.committed) - Number(a.committed) || b.bound - a.bound);
      let node = this.open.pop();
      while (node) node = this.expand(node);
    }
  }

  /** The best solution, with duals that hold no direction if that is no cheaper; see `withOpenDirections`. */
  bestWithOpenDirections(): Relaxed | undefined {
    const { best, programme } = this;
    if (!best || this.stopped || programme.pairs.length === 0) return best;
    const open = this.relaxation.solve(this.statesOf(best.values), () => true);
    const isEqual = typeof open !== 'string' && best.bound - open.bound <= this.tolerance(best.cost, 1e-9);
    return isEqual ? { ...best, rowDuals: open.rowDuals } : best;
  }

  private statesOf(values: Float64Array): Fix[] {
    return [...this.programme.binaries, ...this.programme.integers].map((column) => [
      column,
      Math.round(values[column]!),
    ]);
  }

  private get mayContinue(): boolean {
    return !this.stopped && (!this.best || this.relaxation.work < this.limits.workLimit);
  }

  private tolerance(cost: number, share = this.limits.targetGap): number {
    return Math.max(negligibleCost(this.programme), share * Math.abs(cost));
  }

  private cannotImprove(bound: number): boolean {
    return this.best !== undefined && this.best.cost - bound <= this.tolerance(this.best.cost);
  }

  private isWhole(values: Float64Array): boolean {
    return this.mostFractional(values) === undefined && brokenPairs(this.programme, values).length === 0;
  }

  private solve(fixes: Fix[]): Relaxed | undefined {
    const isEnough = ({ bound, cost, values }: Relaxed) => {
      const { targetGap } = this.limits;
      const finalGap = this.relaxation.work < FINE.work ? FINE.gap : targetGap * this.limits.squaresShare;
      const share = this.isWhole(values) ? finalGap : Math.max(ROUGH_GAP, targetGap);
      return this.cannotImprove(bound) || cost - bound <= this.tolerance(cost, share);
    };
    const relaxed = this.relaxation.solve(fixes, isEnough);
    this.stopped ||= relaxed === 'stopped';
    if (typeof relaxed === 'string') return undefined;
    if (this.isWhole(relaxed.values) && relaxed.cost < (this.best?.cost ?? Infinity)) {
      this.best = relaxed;
      this.convergence.push({ iteration: this.relaxation.solves, bestCost: relaxed.cost });
      this.limits.onImprovement(relaxed.cost);
    }
    return relaxed;
  }

  private mostFractional(values: Float64Array): number | undefined {
    const doubt = (column: number) => Math.abs(values[column]! - Math.round(values[column]!));
    const worstOf = (columns: number[]) =>
      columns.filter((j) => doubt(j) > WHOLE).sort((a, b) => doubt(b) - doubt(a))[0];
    return worstOf(this.programme.binaries) ?? worstOf(this.programme.integers);
  }

  /** Solves a node and splits it. Returns the likelier half, to go on with at once. */
  private expand(node: Node): Node | undefined {
    if (this.cannotImprove(node.bound)) return this.close(node.bound);
    const relaxed = this.mayContinue ? this.solve(node.fixes) : 'postponed';
    if (relaxed === 'postponed' || this.stopped) return void this.open.push(node);
    if (!relaxed) return undefined;
    const { values } = relaxed;
    const bound = Math.max(node.bound, relaxed.bound);
    if (this.isWhole(values) || this.cannotImprove(bound)) return this.close(bound);

    const child = (fix: Fix, committed: boolean): Node => ({ bound, fixes: [...node.fixes, fix], committed });
    const column = this.mostFractional(values);
    if (column !== undefined && this.programme.integers.includes(column)) {
      const whole: Fix = [column, this.programme.lower[column]!, this.programme.upper[column]];
      const [, least, most = least] = node.fixes.findLast((fix) => fix[0] === column) ?? whole;
      const below = Math.floor(values[column]!);
      const halves = [child([column, least, below], node.committed), child([column, below + 1, most], node.committed)];
      // Rounding down always leads to a solution, so it goes first until there is one.
      if (this.best && values[column]! - below > 0.5) halves.reverse();
      this.open.push(halves[1]!);
      return halves[0];
    }
    if (column !== undefined) {
      const likelier = Math.round(values[column]!);
      this.open.push(child([column, 1 - likelier], node.committed));
      return child([column, likelier], node.committed);
    }
    if (!node.committed) this.chooseDirections(node.fixes, values);
    const overlap = ([a, b]: ExclusivePair) => Math.min(values[a]!, values[b]!);
    const [worst] = brokenPairs(this.programme, values).sort((a, b) => overlap(b) - overlap(a));
    const [smaller, larger] = worst!.toSorted((a, b) => values[a]! - values[b]!);
    this.open.push(child([larger!, 0], true));
    if (this.best) return void this.open.push(child([smaller!, 0], true));
    return child([smaller!, 0], true);
  }

  private close(bound: number): undefined {
    this.closedBound = Math.min(this.closedBound, bound);
    return undefined;
  }

  /** Looks for a solution under one commitment, closing the smaller side of each chain's first broken pair in turn. */
  private chooseDirections(fixes: Fix[], start: Float64Array): void {
    const { programme } = this;
    const chainOf = new Map(programme.chains.flatMap((chain) => chain.pairs.map(([first]) => [first, chain])));
    const fixed = [...fixes, ...this.statesOf(start)];
    let values: Float64Array | undefined = start;
    for (let round = 0; values && !this.isWhole(values); round++) {
      const waiting = new Set<unknown>();
      for (const [a, b] of brokenPairs(programme, values)) {
        const chain = chainOf.get(a) ?? a;
        if (waiting.has(chain) && round < PATIENT_ROUNDS) continue;
        waiting.add(chain);
        fixed.push([values[a]! < values[b]! ? a : b, 0]);
      }
      const relaxed = this.solve([...fixed]);
      values = relaxed && !this.cannotImprove(relaxed.bound) ? relaxed.values : undefined;
    }
  }
}
