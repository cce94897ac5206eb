import { clamp } from '../../core/numbers.js';
import type { ResolvedCase } from '../assets/registry.js';
import { solveBySimplex } from '../exact/convex/simplex.js';
import type { ShouldStop } from '../exact/convex/solution.js';
import { evaluate } from '../parts/model-context.js';
import { Programme, term } from '../parts/programme.js';
import { inSteps } from './clearing.js';
import { addCurves, clearedAt, readCurves, type TouchedVolumes } from './model.js';

/** Volumes without a step are kept to this, which hides the solver's dust and is far within the verifier's tolerance. */
const FINEST_STEP_MW = 1e-7;

/**
 * A lone price between two points fixes only a mix of them, and the solver leaves them at any extreme that gives it. Of
 * all curves with the same position in each trajectory, this is the nearest to `wantedMw`.
 */
export async function nearestEqualCurves(
  solved: TouchedVolumes,
  wantedMw: number[][],
  { pricePoints, plants }: { pricePoints: number[]; plants: ResolvedCase[] },
  shouldStop: ShouldStop,
): Promise<TouchedVolumes> {
  const programme = new Programme();
  const curves = addCurves(programme, pricePoints, plants);
  const given = new Float64Array(programme.columnCount);
  curves.forEach((columns, t) => {
    for (const [point, column] of columns) {
      given[column] = solved[t]!.get(point)!;
      const widthMw = programme.upper[column]! - programme.lower[column]!;
      const [above, below] = [programme.addColumn(0, widthMw), programme.addColumn(0, widthMw)];
      programme.addRow(t, wantedMw[t]![point]!, term(column).add(above, -1).add(below), wantedMw[t]![point]!);
      programme.minimise(term(above).add(below));
    }
  });
  for (const plant of plants) {
    clearedAt(pricePoints, curves, plant).forEach((cleared, t) => {
      programme.addRow(t, evaluate(cleared, given), cleared, evaluate(cleared, given));
    });
  }
  const found = await solveBySimplex(programme, programme, shouldStop);
  return found.status === 'solved' ? readCurves(curves, found.solution.values) : solved;
}

/** At a point that no trajectory touches, the volume is `wantedMw` as far as its neighbours allow, or else theirs. */
export function fillCurve(touched: Map<number, number>, pointCount: number, wantedMw?: number[]): number[] {
  const known = [...touched];
  return Array.from({ length: pointCount }, (_, point) => {
    const cheaperMw = known.findLast(([other]) => other <= point)?.[1];
    const dearerMw = known.find(([other]) => other >= point)?.[1];
    return clamp(wantedMw?.[point] ?? cheaperMw ?? dearerMw!, dearerMw ?? -Infinity, cheaperMw ?? Infinity);
  });
}

/** Each volume at its nearest step within the limits. That keeps their order. */
export function roundCurve(curveMw: number[], [lowestMw, highestMw]: number[], stepMw = FINEST_STEP_MW): number[] {
  const fewest = Math.ceil(lowestMw! / stepMw - 1e-9);
  let most = Math.floor(highestMw! / stepMw + 1e-9);
  return curveMw.map((mw) => inSteps((most = clamp(Math.round(mw / stepMw), fewest, most)), stepMw));
}
