import { power } from './common.js';

/** Slopes that were worked out from rounded points may dip by this share. */
const SLOPE_ROUNDING = 1e-6;

/** What the declaration of a list of points begins with. Its `fields` are `mw: pointMw` and the value there. */
export const points = { type: 'list', one: 'a point', absent: 'none', maxLength: 100 } as const;
export const pointMw = { ...power, label: 'Power', meaning: 'Where the point lies.' } as const;

type Point<Value extends string> = { mw: number } & Record<Value, number>;

/** Between each point and the next. */
export function slopesOf<Value extends string>(curve: readonly Point<Value>[], value: Value): number[] {
  return curve.slice(1).map((point, k) => (point[value] - curve[k]![value]) / (point.mw - curve[k]!.mw));
}

/** The first point that is out of order or makes the curve concave. The message follows the curve's name. */
export function convexityFault<Value extends string>(
  curve: readonly Point<Value>[],
  value: Value,
): { path: [number, string]; message: string } | undefined {
  const late = curve.findIndex(({ mw }, k) => k > 0 && mw <= curve[k - 1]!.mw);
  if (late > 0) {
    const message = `has ${curve[late]!.mw} MW after ${curve[late - 1]!.mw} MW; list its points by rising mw, each once`;
    return { path: [late, 'mw'], message };
  }
  const slopes = slopesOf(curve, value);
  const dip = slopes.findIndex((slope, k) => slopes[k - 1]! - slope > SLOPE_ROUNDING * Math.max(1, Math.abs(slope)));
  if (dip < 0) return undefined;
  const [before, point, after] = [curve[dip - 1]!, curve[dip]!, curve[dip + 1]!];
  const straight = before[value] + ((after[value] - before[value]) * (point.mw - before.mw)) / (after.mw - before.mw);
  const [from, to, cure] = [slopes[dip - 1]!, slopes[dip]!, straight].map((each) => Number(each.toPrecision(8)));
  const message = `is not convex: its slope falls from ${from} to ${to} at ${point.mw} MW; lower ${value} there to ${cure} or less, or leave the point out`;
  return { path: [dip, value], message };
}
