import { clamp } from '../../core/numbers.js';
import { randomNormal, seededRandom } from '../../core/random.js';
import type { ErrorDependence } from './dependence.js';

/** A lower triangular root with rows of length 1. Pairwise estimates need not be consistent, so rows may be shrunk. */
function correlationRoot(matrix: readonly number[][]): number[][] {
  const root: number[][] = [];
  matrix.forEach((correlations, i) => {
    const row: number[] = [];
    for (let j = 0; j < i; j++) {
      const explained = row.reduce((sum, value, k) => sum + value * root[j]![k]!, 0);
      row.push(root[j]![j]! > 1e-6 ? (correlations[j]! - explained) / root[j]![j]! : 0);
    }
    const length = Math.hypot(...row);
    root.push(length > 1 ? [...row.map((value) => value / length), 0] : [...row, Math.sqrt(1 - length ** 2)]);
  });
  return root;
}

/** Sources that forget at different speeds drift apart, so their shocks must go together more closely than they do. */
function shockCorrelations({ between, overTime }: ErrorDependence): number[][] {
  return between.map((row, i) =>
    row.map((correlation, j) => {
      const [a, b] = [overTime[i]!, overTime[j]!];
      return a === b ? correlation : clamp((correlation * (1 - a * b)) / Math.sqrt((1 - a * a) * (1 - b * b)), -1, 1);
    }),
  );
}

/** Standard normal values, [draw][source][period]: an autoregression for each source, driven by correlated shocks. */
export function drawNormalPaths(dependence: ErrorDependence, periods: number, draws: number, seed: number) {
  const random = seededRandom(seed);
  const [first, later] = [correlationRoot(dependence.between), correlationRoot(shockCorrelations(dependence))];
  return Array.from({ length: draws }, () => {
    const paths = first.map(() => new Float64Array(periods));
    for (let t = 0; t < periods; t++) {
      const root = t === 0 ? first : later;
      const independent = root.map(() => randomNormal(random));
      root.forEach((row, source) => {
        const shock = row.reduce((sum, weight, k) => sum + weight * independent[k]!, 0);
        const kept = dependence.overTime[source]!;
        paths[source]![t] = t === 0 ? shock : kept * paths[source]![t - 1]! + Math.sqrt(1 - kept ** 2) * shock;
      });
    }
    return paths;
  });
}
