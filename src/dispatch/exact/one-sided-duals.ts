import type { Bounds, Programme } from '../parts/programme.js';
import type { Candidate } from './directions.js';
import { priceRow } from './convex/duality.js';
import { tangent } from './convex/tangents.js';
import { solveBySimplex } from './convex/simplex.js';
import { copyBounds, type ShouldStop } from './convex/solution.js';
import { unitsOf } from './convex/units.js';

/** As a share of the largest quantity nudged: well above the simplex method's tolerance, and below any real margin. */
const NUDGE = 1e-6;

/**
 * Where limits coincide a row has a range of duals, and a solver may return any, even one that is no asset's price.
 * Moving the row's bound by a hair leaves only the dual that holds in that direction.
 */
export class OneSidedDuals {
  constructor(
    private readonly programme: Programme,
    private readonly best: Candidate,
    private readonly shouldStop: ShouldStop,
  ) {}

  /** The duals once each group of rows has moved in its direction (1, 0 or −1); undefined if they cannot. */
  async duals(groups: number[][], directions = groups.map(() => 1)): Promise<Float64Array | undefined> {
    const nudged = this.programme.copy();
    const step = this.stepFor(groups);
    groups.forEach((rows, index) => {
      for (const row of rows) {
        nudged.rowLower[row]! += step * directions[index]!;
        nudged.rowUpper[row]! += step * directions[index]!;
      }
    });
    return this.dualsOf(nudged, this.best.bounds);
  }

  /** The duals once the upper (`side` 1) or the lower (−1) bounds of these columns and rows have given way. */
  dualsOfWider(columns: number[], rows: number[], side: 1 | -1): Promise<Float64Array | undefined> {
    const [nudged, bounds] = [this.programme.copy(), copyBounds(this.best.bounds)];
    const limits = side > 0 ? bounds.upper : bounds.lower;
    const step = side * this.stepFor([rows]);
    for (const column of columns) limits[column]! += step;
    for (const row of rows) (side > 0 ? nudged.rowUpper : nudged.rowLower)[row]! += step;
    return this.dualsOf(nudged, bounds);
  }

  private async dualsOf(nudged: Programme, bounds: Bounds): Promise<Float64Array | undefined> {
    const { values } = this.best.solution;
    for (const square of nudged.squares) {
      nudged.addRow(0, 0, tangent({ ...square, on: undefined }, values[square.of]!), Infinity);
    }
    return (await this.solve(nudged, bounds))?.rowDuals;
  }

  /** The duals of a rise in every group that can rise, and of a fall in the others. A group's first row is an equation. */
  async dualsOfMore(groups: number[][]): Promise<Float64Array | undefined> {
    const allRising = await this.duals(groups);
    if (allRising) return allRising;
    const canRise = await this.whichCanRise(groups);
    if (!canRise) return undefined;
    const orElse = (direction: number) => canRise.map((rises) => (rises ? 1 : direction));
    return (await this.duals(groups, orElse(-1))) ?? this.duals(groups, orElse(0));
  }

  private async whichCanRise(groups: number[][]): Promise<boolean[] | undefined> {
    const widened = this.programme.copy();
    const step = this.stepFor(groups);
    const costs = new Float64Array(widened.columnCount);
    for (const rows of groups) {
      priceRow(widened, rows[0]!, 1, costs);
      for (const row of rows) widened.rowUpper[row]! += step;
    }
    costs.forEach((cost, column) => (widened.cost[column] = cost));
    widened.squares.length = 0;
    const highest = await this.solve(widened);
    return highest && groups.map(([row]) => widened.rowSum(row!, highest.values) > widened.rowUpper[row!]! - step / 2);
  }

  private stepFor(groups: number[][]): number {
    return (
      NUDGE *
      Math.max(
        0.1 * unitsOf(this.programme).powerMw,
        ...groups
          .flat()
          .map((row) => Math.abs(this.programme.rowUpper[row]!))
          .filter(Number.isFinite),
      )
    );
  }

  private async solve(programme: Programme, bounds = this.best.bounds) {
    if (this.shouldStop()) return undefined;
    const outcome = await solveBySimplex(programme, bounds, this.shouldStop, this.best.solution.values);
    return outcome.status === 'solved' ? outcome.solution : undefined;
  }
}
