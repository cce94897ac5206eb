import { probit } from 'simple-statistics';

/** How forecast errors hang together, as the parameters of a Gaussian copula. */
export interface ErrorDependence {
  /** For each source, the correlation of its error from one period to the next. */
  overTime: number[];
  /** Between the errors of any two sources in one period. */
  between: number[][];
  /** The sources whose history was too short, and which got the default. */
  assumed: number[];
}

const DEFAULT_HOURLY_CORRELATION = 0.9;
const MIN_PAIRS = 48;
const MAX_CORRELATION = 0.999;

/** Ranks turned into standard normal values. An error of exactly 0, like PV's at night, tells nothing and is missing. */
function normalScores(errors: ArrayLike<number>): Float64Array {
  const known = Array.from(errors, (_, t) => t).filter((t) => Number.isFinite(errors[t]) && errors[t] !== 0);
  known.sort((a, b) => errors[a]! - errors[b]!);
  const scores = new Float64Array(errors.length).fill(NaN);
  for (let first = 0, end = 0; first < known.length; first = end) {
    while (end < known.length && errors[known[end]!] === errors[known[first]!]) end++;
    for (const t of known.slice(first, end)) scores[t] = probit((first + end) / 2 / known.length);
  }
  return scores;
}

/** Over the periods where both are known; undefined where those are too few or do not vary. */
function correlation(a: Float64Array, b: Float64Array): number | undefined {
  let [pairs, product, squaresA, squaresB] = [0, 0, 0, 0];
  for (let t = 0; t < Math.min(a.length, b.length); t++) {
    if (Number.isNaN(a[t]! + b[t]!)) continue;
    pairs++;
    product += a[t]! * b[t]!;
    squaresA += a[t]! ** 2;
    squaresB += b[t]! ** 2;
  }
  return pairs >= MIN_PAIRS && squaresA * squaresB > 1e-9 ? product / Math.sqrt(squaresA * squaresB) : undefined;
}

/** From each source's past errors on one time axis, NaN where missing. */
export function estimateDependence(pastErrors: readonly ArrayLike<number>[], stepMinutes: number): ErrorDependence {
  const scores = pastErrors.map(normalScores);
  const lagged = scores.map((values) => correlation(values, values.subarray(1)));
  const usual = DEFAULT_HOURLY_CORRELATION ** (stepMinutes / 60);
  return {
    overTime: lagged.map((value = usual) => Math.min(MAX_CORRELATION, Math.max(0, value))),
    between: scores.map((a, i) => scores.map((b, j) => (i === j ? 1 : (correlation(a, b) ?? 0)))),
    assumed: [...lagged.keys()].filter((source) => lagged[source] === undefined),
  };
}
