import type { ResolvedCase } from '../assets/registry.js';
import { startWithinReach } from '../reach/within-reach.js';
import type { Finding, SolveRun } from './finding.js';

/** The shares of the time limit by which it must be known how fast the plant can return to its limits. */
const DEADLINE = { first: 0.35, second: 0.9 };

/** Has a method solve plants with the limits that are in their reach. Those of one group share their commitment. */
export async function findWithinReach(
  run: SolveRun,
  groups: ResolvedCase[][],
  find: (plants: ResolvedCase[]) => Promise<Finding>,
): Promise<Finding> {
  async function easeUntil(shareOfLimit: number) {
    const shouldStop = run.stopwatch.until(shareOfLimit);
    const eased = [];
    for (const group of groups) eased.push(await startWithinReach(group, shouldStop));
    return { plants: eased.flatMap(({ plants }) => plants), isKnown: eased.every(({ isKnown }) => isKnown) };
  }

  // Where it is not known in time, the plants return at full power: if that has a schedule, none is faster.
  const first = await easeUntil(DEADLINE.first);
  const found = await find(first.plants);
  if ('schedule' in found || first.isKnown) return found;
  const second = await easeUntil(DEADLINE.second);
  if (second.isKnown) return find(second.plants);
  const remark = 'How fast the plant can return to its limits was not found out. Try a longer time limit.';
  return { iterations: found.iterations, converged: false, provenInfeasible: false, remark };
}
