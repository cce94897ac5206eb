import { verifyResult, type CaseFile, type SolvedResult } from '../../dispatch/index.js';

/** Sums taken in another order differ by about this share. */
const COST_ROUNDING = 1e-7;

/** What the verifier holds against a result: broken limits, or costs other than those of its schedule. */
export function faultsOf(caseFile: CaseFile, result: SolvedResult): string[] {
  const { violations, totalCost, costs } = verifyResult(caseFile, result);
  if (violations.length > 0) return violations.map((violation) => violation.message);
  const tolerance = COST_ROUNDING * Math.max(1, Math.abs(totalCost));
  const amounts: [name: string, stated: number, recomputed: number][] = [
    ['total cost', result.totalCost, totalCost],
    ['cash cost', result.costs.cash, costs.cash],
    ['penalty', result.costs.penalties, costs.penalties],
  ];
  const faults = amounts
    .filter(([, stated, recomputed]) => !(Math.abs(stated - recomputed) <= tolerance))
    .map(([name, stated, recomputed]) => `The ${name} is stated as ${stated}, but the schedule's is ${recomputed}.`);
  if (result.lowerBound <= totalCost + tolerance) return faults;
  return [...faults, `The lower bound ${result.lowerBound} is above the schedule's cost ${totalCost}.`];
}
