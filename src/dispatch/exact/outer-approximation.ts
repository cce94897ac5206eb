import type { ExclusivePair } from '../parts/programme.js';
import { branchAndCut, needsTangents } from './branch.js';
import { brokenPairs, dive, keepLargerSides } from './directions.js';
import { costOf, toTheEnd, type ShouldStop } from './convex/solution.js';
import type { BestKnown } from './best-known.js';
import { fixWhole } from './states.js';
import { negligibleCost } from './convex/units.js';

const MAX_ROUNDS = 30;
const ANY_NUMBER_OF_NODES = 2 ** 31 - 1;
/** Past either, branching seldom improves on the rounded solution within minutes. */
const WORTH_BRANCHING = { columns: 40_000, burners: 4 };

interface Budget {
  maxNodes?: number;
  maxRounds?: number;
  /** Ends the branching ahead of the time limit. */
  shouldWindUp?: ShouldStop;
}

/** Solves with the states and directions that branching chose. That is worth a moment even when the time is up. */
async function complete(known: BestKnown, values: Float64Array, pairs: ExclusivePair[]) {
  const { programme, options } = known;
  const states = fixWhole(programme, values);
  const holding = (held: ExclusivePair[]) =>
    dive(
      programme,
      (next) => known.solveWithin(next, toTheEnd(options.shouldStop)),
      keepLargerSides(states, held, values),
    );
  const costBefore = known.best?.solution.cost;
  const open = await holding(pairs.filter(([first, second]) => values[first]! + values[second]! > 0));
  known.offer(open);
  // Idle pairs are best left open, but diving may then turn them the wrong way.
  const isMissed = (open?.solution.cost ?? Infinity) > costOf(programme, values.slice()) + negligibleCost(programme);
  const held = isMissed && brokenPairs(programme, values).length === 0 ? await holding(programme.pairs) : undefined;
  known.offer(held);
  const points = [open, held].flatMap((each) => (each ? [each.solution.values] : []));
  return { points, isBest: known.best?.solution.cost !== costBefore };
}

/**
 * Branches on tangents, costs the result truly, adds tangents there and binaries for the pairs that it broke, and
 * repeats (Duran and Grossmann). Where that cannot be expected to finish, it only looks for a first solution.
 */
export async function closeGap(known: BestKnown, budget: Budget): Promise<void> {
  const { maxNodes = ANY_NUMBER_OF_NODES, maxRounds = MAX_ROUNDS, shouldWindUp } = budget;
  const { programme, relaxed, options } = known;
  if (!relaxed) return;
  const isTooLarge =
    programme.columnCount > WORTH_BRANCHING.columns || (!known.isSmall && known.burners.size > WORTH_BRANCHING.burners);
  const anyWillDo = isTooLarge && !options.persistent;
  const pairs = new Set(brokenPairs(programme, relaxed.values));
  const points = [relaxed.values, ...(known.best ? [known.best.solution.values] : [])];
  if (pairs.size === 0 && !programme.isDiscrete) return;

  for (let round = 0; round < maxRounds && !(anyWillDo && known.best) && !known.isOver && !shouldWindUp?.(); round++) {
    known.beginIteration('branching');
    const outcome = await branchAndCut(programme, {
      pairs: [...pairs],
      points,
      incumbent: known.best?.solution.values,
      relativeGap: anyWillDo ? 1 : known.targetGap / 2,
      maxNodes,
      shouldStop: shouldWindUp ?? options.shouldStop,
    });
    if (outcome.status === 'infeasible') {
      known.infeasible = !known.best;
      return;
    }
    const before = { bound: known.lowerBound, pairs: pairs.size };
    known.raiseBound(outcome.bound);
    const { values } = outcome;
    if (!values) return;

    const found = await complete(known, values, [...pairs]);
    for (const pair of brokenPairs(programme, values)) pairs.add(pair);
    points.push(values, ...found.points);
    const isSame = !found.isBest && known.lowerBound === before.bound && pairs.size === before.pairs;
    // Among equal periods, the tangents' error can move from one to the next for several rounds at the same bound.
    const isStuck = round > 1 && isSame && !needsTangents(programme, values);
    if (outcome.status === 'cutShort' || isStuck) return;
  }
}
