import type { ResolvedCase } from '../assets/registry.js';
import { startWithinReach } from '../reach/within-reach.js';
import type { Finding, SolveRun } from './finding.js';

/** The share of the time limit by which it must be known how fast the plant can return to its limits. */
const DEADLINE = 0.35;

/** Has a method solve plants with the limits that are in their reach. Those of one group share their commitment. */
export async function findWithinReach(
  run: SolveRun,
  groups: ResolvedCase[][],
  find: (plants: ResolvedCase[]) => Promise<Finding>,
): Promise<Finding> {
  const shouldStop = run.stopwatch.until(DEADLINE);
  const eased = [];
  for (const group of groups) eased.push(await startWithinReach(group, shouldStop));
  const found = await find(eased.flatMap(({ plants }) => plants));
  if ('schedule' in found || eased.every(({ isKnown }) => isKnown)) return found;
  const remark = 'How fast the plant can return to its limits was not found out. Try a longer time limit.';
  return { iterations: found.iterations, converged: false, provenInfeasible: false, remark };
}
