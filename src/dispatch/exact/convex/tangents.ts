import { term, type Bounds, type Expression, type Square } from '../../parts/programme.js';

/**
 * The tangent to a square at a point, as an expression that is never negative. With a binary it is the perspective
 * cut (Frangioni and Gentile), which also holds, and is tighter, while the unit is off or only partly on.
 */
export function tangent({ column, of, on }: Square, point: number): Expression {
  const excess = term(column).add(of, -2 * point);
  if (on === undefined) excess.constant = point * point;
  else excess.add(on, point * point);
  return excess;
}

/** Tangents spread over a square's range. */
export function spreadTangents(square: Square, { lower, upper }: Bounds, count: number): Expression[] {
  const [from, to] = [lower[square.of]!, upper[square.of]!];
  return Array.from({ length: count }, (_, k) => tangent(square, from + ((to - from) * (k + 0.5)) / count));
}
