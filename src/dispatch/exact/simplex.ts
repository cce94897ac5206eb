import type { Bounds, Programme } from '../parts/programme.js';
import { addCuts, loadHighs, spreadTangents, tangent, withHighsModel } from './highs.js';
import { toSolution, type ConvexOutcome, type ShouldStop } from './solution.js';

const MAX_ROUNDS = 40;
const FEASIBILITY = 1e-9;
// How closely a squared column is pinned down, as a share of its range.
const RESOLUTION = 2e-5;

/**
 * Solves the convex part with the simplex method, adding tangents until they meet the squares. `hint` is a solution
 * found by other means: two tangents on either side of it make the first round the last.
 */
export async function solveBySimplex(
  programme: Programme,
  bounds: Bounds,
  shouldStop: ShouldStop,
  hint?: Float64Array,
): Promise<ConvexOutcome> {
  const highs = await loadHighs();
  const { modelStatus, callbackType } = highs.constants;
  const squares = programme.squares.map(({ column, of }) => ({ column, of, step: RESOLUTION * programme.upper[of]! }));
  return withHighsModel(highs, programme, bounds, (model): ConvexOutcome => {
    model.options.set({ primal_feasibility_tolerance: FEASIBILITY });
    let cuts = squares.flatMap((square) =>
      hint
        ? [-square.step, square.step].map((offset) => tangent(square, hint[square.of]! + offset))
        : spreadTangents(square, bounds, 4),
    );
    let polls = 0;
    for (let round = 1; ; round++) {
      addCuts(model, programme.columnCount, cuts);
      const { modelStatus: status } = model.run({
        [callbackType.simplexInterrupt]: (event: { interrupt(): void }) => {
          if (++polls % 50 === 0 && shouldStop()) event.interrupt();
          return undefined;
        },
      });
      // Every column is bounded, so the programme cannot be the latter.
      if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible) {
        return { status: 'infeasible' };
      }
      if (status !== modelStatus.optimal) return { status: 'unknown' };
      const { colValue, rowDual } = model.getSolution();
      cuts = squares
        .filter(({ column, of, step }) => colValue[of]! ** 2 - colValue[column]! > 4 * (step * step + FEASIBILITY))
        .map((square) => tangent(square, colValue[square.of]!));
      if (cuts.length === 0 || round === MAX_ROUNDS || shouldStop()) {
        return { status: 'solved', solution: toSolution(programme, bounds, colValue, rowDual) };
      }
    }
  });
}
