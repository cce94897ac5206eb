import type { Bounds, Programme } from '../model/programme.js';
import { spreadTangents } from './highs.js';
import { solveByInteriorPoint } from './interior/interior-point.js';
import { solveBySimplex } from './simplex.js';
import type { ConvexOutcome, ShouldStop } from './solution.js';

const PERSPECTIVE_TANGENTS = 3;

function hasSquareInRow(programme: Programme): boolean {
  const isSquare = new Uint8Array(programme.columnCount);
  for (const { column } of programme.squares) isSquare[column] = 1;
  return programme.rowColumns.some((column) => isSquare[column]);
}

/** Solves with binaries as continuous and without the exclusive pairs. The simplex method is the second opinion. */
export async function solveConvex(
  programme: Programme,
  bounds: Bounds,
  shouldStop: ShouldStop,
): Promise<ConvexOutcome> {
  if (hasSquareInRow(programme)) return solveBySimplex(programme, bounds, shouldStop);
  const outcome = solveByInteriorPoint(programme, bounds, shouldStop);
  if (outcome.status !== 'unknown' || shouldStop()) return outcome;
  const second = await solveBySimplex(programme, bounds, shouldStop);
  return second.status === 'unknown' ? outcome : second;
}

/**
 * A relaxation in which the squares of committed units are replaced by perspective cuts. A unit that is half on and
 * half loaded then pays half the cost of full load, not a quarter.
 */
export function withPerspectiveCuts(programme: Programme): Programme {
  const committed = programme.squares.filter((square) => square.on !== undefined);
  if (committed.length === 0) return programme;
  const periodOf = new Map(programme.states.flatMap((chain) => chain.on.map((column, t) => [column, t])));
  const relaxed = programme.copy();
  relaxed.squares.length = 0;
  for (const square of programme.squares) {
    if (square.on === undefined) relaxed.squares.push(square);
    else {
      for (const cut of spreadTangents(square, programme, PERSPECTIVE_TANGENTS)) {
        relaxed.addRow(periodOf.get(square.on)!, 0, cut, Infinity);
      }
    }
  }
  return relaxed;
}
