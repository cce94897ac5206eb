import { branchAndCut } from './branch.js';
import { brokenPairs, dive, keepLargerSides } from './directions.js';
import { neverStop } from './solution.js';
import type { Standing } from './standing.js';
import { fixStates } from './states.js';

const MAX_ROUNDS = 30;
const ANY_NUMBER_OF_NODES = 2 ** 31 - 1;
/** Past either, branching seldom improves on the rounded solution within minutes. */
const WORTH_BRANCHING = { columns: 40_000, burners: 4 };

/**
 * Branches on tangents, costs the result truly, adds tangents there and binaries for the pairs that it broke, and
 * repeats (Duran and Grossmann). Where that cannot be expected to finish, it only looks for a first solution.
 */
export async function closeGap(standing: Standing, budget: { maxNodes?: number; maxRounds?: number }): Promise<void> {
  const { maxNodes = ANY_NUMBER_OF_NODES, maxRounds = MAX_ROUNDS } = budget;
  const { programme, relaxed, options } = standing;
  if (!relaxed) return;
  const isTooLarge =
    programme.columnCount > WORTH_BRANCHING.columns ||
    (!standing.isSmall && standing.burners.size > WORTH_BRANCHING.burners);
  const anyWillDo = isTooLarge && !options.persistent;
  const pairs = new Set(brokenPairs(programme, relaxed.values));
  const points = [relaxed.values, ...(standing.best ? [standing.best.solution.values] : [])];
  if (pairs.size + programme.states.length === 0) return;

  for (let round = 0; round < maxRounds && !(anyWillDo && standing.best) && !standing.isOver; round++) {
    standing.beginIteration('branching');
    const outcome = await branchAndCut(programme, {
      pairs: [...pairs],
      points,
      incumbent: standing.best?.solution.values,
      relativeGap: anyWillDo ? 1 : standing.targetGap / 2,
      maxNodes,
      shouldStop: options.shouldStop,
      secondsLeft: options.secondsLeft?.() ?? Infinity,
    });
    if (outcome.status === 'infeasible') {
      standing.infeasible = !standing.best;
      return;
    }
    const before = { bound: standing.lowerBound, pairs: pairs.size };
    standing.raiseBound(outcome.bound);
    const { values } = outcome;
    if (!values) return;

    const states = fixStates(programme, (chain) => chain.on.map((column) => Math.round(values[column]!)));
    const used = [...pairs].filter(([first, second]) => values[first]! + values[second]! > 0);
    // What branching found before the time ran out is worth the moment that it takes to finish it.
    const found = await dive(
      programme,
      (next) => standing.solveWithin(next, neverStop),
      keepLargerSides(states, used, values),
    );
    const improved = standing.offer(found);
    for (const pair of brokenPairs(programme, values)) pairs.add(pair);
    points.push(values, ...(found ? [found.solution.values] : []));
    const isStuck = round > 1 && !improved && standing.lowerBound === before.bound && pairs.size === before.pairs;
    if (outcome.status === 'cutShort' || isStuck) return;
  }
}
