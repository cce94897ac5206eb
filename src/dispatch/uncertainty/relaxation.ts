import { FEASIBILITY, type HighsModel } from '../exact/convex/highs.js';
import { spreadTangents, tangent } from '../exact/convex/tangents.js';
import { toSolution, type ShouldStop, type Solution } from '../exact/convex/solution.js';
import { evaluate } from '../parts/model-context.js';
import { term, type Expression, type Programme } from '../parts/programme.js';
import type { TwoStageModel } from './model.js';

const FIRST_TANGENTS = 4;
const MAX_CUT_ROUNDS = 30;
/** Starting a solve takes about as long as this many simplex iterations. */
const SOLVE_OVERHEAD = 60;

/** A column that is held at a value, or from there up to `upTo`. A later one takes the place of an earlier. */
export type Fix = readonly [column: number, value: number, upTo?: number];

const byColumn = (fixes: readonly Fix[]) => new Map(fixes.map((fix) => [fix[0], fix]));

/** Its cost is that of its values, with the squares costed truly. */
export interface Relaxed extends Solution {
  /** No solution within the fixes costs less. */
  bound: number;
}

/** Expressions that are never negative when each pair has one side at 0: its sides share the period, and its chain's cuts. */
function directionCuts(programme: Programme): Expression[] {
  const { pairs, chains, upper } = programme;
  const shared = pairs
    .filter(([a, b]) => Math.min(upper[a]!, upper[b]!) > 1e-6 * Math.max(upper[a]!, upper[b]!))
    .map(([a, b]) => Object.assign(term(a, -1).add(b, -upper[a]! / upper[b]!), { constant: upper[a]! }));
  return [...shared, ...chains.flatMap((chain) => chain.pairs.flatMap((_, t) => chain.cuts(t, programme)))];
}

/** The linear relaxation, kept in HiGHS between solves, so that a change of bounds or a few cuts cost little. */
export class Relaxation {
  solves = 0;
  /** Simplex iterations × the size of the programme: a measure of time that is the same on every machine. */
  work = 0;
  private unusedCuts: Expression[];
  private fixes: readonly Fix[] = [];
  private size: number;

  constructor(
    private readonly lp: HighsModel,
    private readonly model: TwoStageModel,
    private readonly shouldStop: ShouldStop,
  ) {
    const { programme } = model;
    this.size = programme.columnCount + programme.rowCount;
    this.unusedCuts = directionCuts(programme);
    this.add(programme.squares.flatMap((square) => spreadTangents(square, programme, FIRST_TANGENTS)));
  }

  /** Adds cuts until `isEnough`, or until none is broken. */
  solve(fixes: readonly Fix[], isEnough: (relaxed: Relaxed) => boolean): Relaxed | 'infeasible' | 'stopped' {
    if (this.solves === 0 && this.startWithoutBids() === 'stopped') return 'stopped';
    this.apply(fixes);
    for (let round = 1; ; round++) {
      const status = this.run();
      if (status !== 'solved') return status;
      const { programme } = this.model;
      const raw = this.lp.solution();
      const { values, rowDuals } = toSolution(programme, programme, raw.values, raw.rowDuals);
      const relaxed = { bound: raw.cost, values, rowDuals, cost: this.model.costOf(values) };
      const cuts = [...this.brokenDirectionCuts(values), ...(isEnough(relaxed) ? [] : this.brokenTangents(raw.values))];
      this.add(cuts);
      if (cuts.length === 0 || round === MAX_CUT_ROUNDS) return relaxed;
    }
  }

  /** With every bid held at 0 the trajectories fall apart. Going on from there is several times as fast as a cold start. */
  private startWithoutBids() {
    const columns = this.model.curves?.flatMap((curve) => [...curve.values()]);
    if (!columns) return undefined;
    this.apply(columns.map((column) => [column, 0]));
    return this.run();
  }

  private apply(fixes: readonly Fix[]): void {
    const { lower, upper } = this.model.programme;
    const [was, wanted] = [byColumn(this.fixes), byColumn(fixes)];
    for (const column of was.keys()) if (!wanted.has(column)) this.lp.setBounds(column, lower[column]!, upper[column]!);
    for (const [column, value, upTo] of wanted.values()) {
      const before = was.get(column);
      if (before?.[1] !== value || before[2] !== upTo) this.lp.setBounds(column, value, upTo ?? value);
    }
    this.fixes = fixes;
  }

  private run(): 'solved' | 'infeasible' | 'stopped' {
    if (this.shouldStop()) return 'stopped';
    const status = this.lp.runSimplex();
    if (status === 'unknown') return 'stopped';
    this.solves++;
    const iterations = Number(this.lp.native.info.get('simplex_iteration_count'));
    this.work += this.size * (SOLVE_OVERHEAD + Math.max(0, iterations));
    return status;
  }

  private add(cuts: Expression[]): void {
    this.lp.addCuts(cuts);
    this.size += cuts.length;
  }

  private brokenDirectionCuts(values: Float64Array): Expression[] {
    const broken = new Set(this.unusedCuts.filter((cut) => evaluate(cut, values) < -1e-6 * this.lp.units.powerMw));
    this.unusedCuts = this.unusedCuts.filter((cut) => !broken.has(cut));
    return [...broken];
  }

  private brokenTangents(values: Float64Array): Expression[] {
    const { squares, upper } = this.model.programme;
    return squares.flatMap((square) => {
      const share = square.on === undefined ? 1 : values[square.on]!;
      if (share < 1e-6) return [];
      const point = values[square.of]! / share;
      const error = share * point ** 2 - values[square.column]!;
      return error > 4 * FEASIBILITY * Math.max(this.lp.units.column[square.column]!, upper[square.column]!)
        ? [tangent(square, point)]
        : [];
    });
  }
}
