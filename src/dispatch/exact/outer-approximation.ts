import { branchAndCut } from './branch.js';
import { brokenPairs, dive, keepLargerSides } from './directions.js';
import { toTheEnd } from './solution.js';
import type { BestKnown } from './best-known.js';
import { fixStates } from './states.js';

const MAX_ROUNDS = 30;
const ANY_NUMBER_OF_NODES = 2 ** 31 - 1;
/** Past either, branching seldom improves on the rounded solution within minutes. */
const WORTH_BRANCHING = { columns: 40_000, burners: 4 };

/**
 * Branches on tangents, costs the result truly, adds tangents there and binaries for the pairs that it broke, and
 * repeats (Duran and Grossmann). Where that cannot be expected to finish, it only looks for a first solution.
 */
export async function closeGap(known: BestKnown, budget: { maxNodes?: number; maxRounds?: number }): Promise<void> {
  const { maxNodes = ANY_NUMBER_OF_NODES, maxRounds = MAX_ROUNDS } = budget;
  const { programme, relaxed, options } = known;
  if (!relaxed) return;
  const isTooLarge =
    programme.columnCount > WORTH_BRANCHING.columns ||
    (!known.isSmall && known.burners.size > WORTH_BRANCHING.burners);
  const anyWillDo = isTooLarge && !options.persistent;
  const pairs = new Set(brokenPairs(programme, relaxed.values));
  const points = [relaxed.values, ...(known.best ? [known.best.solution.values] : [])];
  if (pairs.size + programme.states.length === 0) return;

  for (let round = 0; round < maxRounds && !(anyWillDo && known.best) && !known.isOver; round++) {
    known.beginIteration('branching');
    const outcome = await branchAndCut(programme, {
      pairs: [...pairs],
      points,
      incumbent: known.best?.solution.values,
      relativeGap: anyWillDo ? 1 : known.targetGap / 2,
      maxNodes,
      shouldStop: options.shouldStop,
    });
    if (outcome.status === 'infeasible') {
      known.infeasible = !known.best;
      return;
    }
    const before = { bound: known.lowerBound, pairs: pairs.size };
    known.raiseBound(outcome.bound);
    const { values } = outcome;
    if (!values) return;

    const states = fixStates(programme, (chain) => chain.on.map((column) => Math.round(values[column]!)));
    const used = [...pairs].filter(([first, second]) => values[first]! + values[second]! > 0);
    // What branching found before the time ran out is worth the moment that it takes to finish it.
    const found = await dive(
      programme,
      (next) => known.solveWithin(next, toTheEnd(options.shouldStop)),
      keepLargerSides(states, used, values),
    );
    const improved = known.offer(found);
    for (const pair of brokenPairs(programme, values)) pairs.add(pair);
    points.push(values, ...(found ? [found.solution.values] : []));
    const isStuck = round > 1 && !improved && known.lowerBound === before.bound && pairs.size === before.pairs;
    if (outcome.status === 'cutShort' || isStuck) return;
  }
}
