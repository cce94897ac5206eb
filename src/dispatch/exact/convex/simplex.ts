import type { Bounds, Programme } from '../../parts/programme.js';
import { FEASIBILITY, withHighs } from './highs.js';
import { toSolution, type ConvexResult, type ShouldStop } from './solution.js';
import { spreadTangents, tangent } from './tangents.js';

const MAX_ROUNDS = 40;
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
): Promise<ConvexResult> {
  const squares = programme.squares.map(({ column, of }) => ({ column, of, step: RESOLUTION * programme.upper[of]! }));
  return withHighs(programme, bounds, shouldStop, (model): ConvexResult => {
    let cuts = squares.flatMap((square) =>
      hint
        ? [-square.step, square.step].map((offset) => tangent(square, hint[square.of]! + offset))
        : spreadTangents(square, bounds, 4),
    );
    for (let round = 1; ; round++) {
      model.addCuts(cuts);
      const status = model.runSimplex();
      if (status !== 'solved') return { status };
      const { values, rowDuals } = model.solution();
      const tolerance = (column: number, step: number) => 4 * (step * step + FEASIBILITY * model.units.column[column]!);
      cuts = squares
        .filter(({ column, of, step }) => values[of]! ** 2 - values[column]! > tolerance(column, step))
        .map((square) => tangent(square, values[square.of]!));
      if (cuts.length === 0 || round === MAX_ROUNDS || shouldStop()) {
        return { status, solution: toSolution(programme, bounds, values, rowDuals) };
      }
    }
  });
}
