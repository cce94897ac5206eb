import type { Bounds, Programme } from '../../parts/programme.js';
import { solveByInteriorPoint } from './interior-point.js';
import { solveBySimplex } from './simplex.js';
import type { ConvexResult, ShouldStop } from './solution.js';

function hasSquareInRow(programme: Programme): boolean {
  const isSquare = new Uint8Array(programme.columnCount);
  for (const { column } of programme.squares) isSquare[column] = 1;
  return programme.rowColumns.some((column) => isSquare[column]);
}

/** Solves with binaries as continuous and without the exclusive pairs. The simplex method is the second opinion. */
export async function solveConvex(programme: Programme, bounds: Bounds, shouldStop: ShouldStop): Promise<ConvexResult> {
  if (hasSquareInRow(programme)) return solveBySimplex(programme, bounds, shouldStop);
  const outcome = solveByInteriorPoint(programme, bounds, shouldStop);
  if (outcome.status !== 'unknown' || shouldStop()) return outcome;
  const second = await solveBySimplex(programme, bounds, shouldStop);
  return second.status === 'unknown' ? outcome : second;
}
