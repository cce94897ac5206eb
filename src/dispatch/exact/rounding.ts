import type { Bounds, Programme } from '../parts/programme.js';
import { brokenPairs, dive, followPlans, chainsWith, keepLargerSides } from './directions.js';
import { priceChains, type PricedChains } from './convex/duality.js';
import { costOf, toTheEnd, type Solution } from './convex/solution.js';
import type { BestKnown } from './best-known.js';
import { negligibleCost, unitsOf } from './convex/units.js';
import { diveInPlans } from './decompose.js';
import { fixStates, roundStates } from './states.js';

/** A lower threshold keeps more units on, which costs more and is likelier to meet the demand. */
const THRESHOLDS = [0.5, 0.2, 0.001];
const DIVE_STEPS = 60;
const MAX_REPLAN_ROUNDS = 5;
const FIRST_REPLAN_GROUPS = 4;

/** Takes directions from each chain's best plan at the solution's prices, or else from the solution itself. */
async function chooseDirections(known: BestKnown, bounds: Bounds, solution: Solution): Promise<void> {
  const { programme, solveWithin } = known;
  const chains = chainsWith(programme, brokenPairs(programme, solution.values));
  for (const chain of chains) known.burners.add(chain);
  const priced = chains.length > 0 && priceChains(programme, solution.rowDuals, chains, known.options.shouldStop);
  const planned = priced ? await dive(programme, solveWithin, followPlans(programme, bounds, priced.plans)) : undefined;
  known.offer(planned);
  // A few chains may each be large enough to move the prices, and plans that take them as given then mislead.
  if (!planned || (chains.length <= FIRST_REPLAN_GROUPS && !known.isOver)) {
    known.offer(await dive(programme, solveWithin, bounds, solution));
  }
}

/** Finds the best solution that it can within bounds that fix every state. */
export async function completeStates(known: BestKnown, bounds: Bounds): Promise<void> {
  const outcome = await known.solveWithin(bounds);
  if (outcome.status === 'solved') await chooseDirections(known, bounds, outcome.solution);
}

function keepsEveryRule(programme: Programme, values: Float64Array): boolean {
  const { lower, upper, rowLower, rowUpper, integers } = programme;
  const { rowTolerance } = unitsOf(programme);
  return (
    integers.length + brokenPairs(programme, values).length === 0 &&
    values.every((value, j) => value >= lower[j]! - 1e-8 && value <= upper[j]! + 1e-8) &&
    rowTolerance.every((unit, row) => {
      const sum = programme.rowSum(row, values);
      return Math.max(sum - rowUpper[row]!, rowLower[row]! - sum) <= 5e-8 * unit;
    })
  );
}

/** A mix of plans that agree on the states is mostly a solution as it stands. */
export async function roundMix(known: BestKnown, pace: 'quick' | 'patient'): Promise<void> {
  const { programme } = known;
  const solution = known.mix && diveInPlans(known, known.mix, pace === 'quick' ? 0 : DIVE_STEPS);
  if (!solution) return;
  const { values } = solution;
  const bounds = fixStates(programme, (chain) => chain.on.map((column) => Math.round(values[column]!)));
  for (const { on, start, stop } of programme.states)
    for (const j of [...on, ...start, ...stop]) values[j] = bounds.lower[j]!;
  if (!keepsEveryRule(programme, values)) return completeStates(known, bounds);
  known.offer({ bounds, solution: { ...solution, cost: costOf(programme, values) }, isDraft: true });
}

/** Solves the whole programme with a draft's states, which gives it duals. A large one stays a draft if time runs out. */
export async function finishDraft(known: BestKnown): Promise<void> {
  const { programme, best, options } = known;
  if (!best?.isDraft) return;
  const { values, cost } = best.solution;
  const shouldStop = known.isSmall ? toTheEnd(options.shouldStop) : options.shouldStop;
  // Open directions may be turned the wrong way; those of the draft itself never are.
  for (const held of programme.pairs.length > 0 ? [[], programme.pairs] : [[]]) {
    if (!known.best!.isDraft || shouldStop()) return;
    const bounds = keepLargerSides(best.bounds, held, values);
    const found = await dive(programme, (next) => known.solveWithin(next, shouldStop), bounds);
    const isAsCheap = found && found.solution.cost <= cost + negligibleCost(programme) + 1e-7 * Math.abs(cost);
    if (isAsCheap && !known.offer(found)) known.best = found;
  }
}

/** Turns the relaxation into solutions by rounding its states and choosing directions. */
export async function round(known: BestKnown): Promise<void> {
  const { programme, relaxed } = known;
  if (!relaxed || known.isOver) return;
  if (programme.states.length === 0) return chooseDirections(known, programme, relaxed);
  if (!known.best) await roundMix(known, 'quick');
  if (known.mix && known.best) return;
  const tried = new Set<string>();
  for (const threshold of THRESHOLDS) {
    const bounds = fixStates(programme, (chain) => roundStates(chain, programme, relaxed.values, threshold));
    const pattern = programme.binaries.map((column) => bounds.upper[column]).join('');
    if (tried.has(pattern) || known.isOver) continue;
    tried.add(pattern);
    await completeStates(known, bounds);
  }
}

/**
 * Plans the chains anew at the best solution's own prices, which also tightens the bound. Only some change at a time:
 * if all answered the same prices, they would swing together and overshoot.
 */
export async function replanChains(known: BestKnown): Promise<void> {
  const { programme } = known;
  const chains = [...known.burners];
  if (chains.length > 0) await finishDraft(known);
  let groups = FIRST_REPLAN_GROUPS;
  let priced: PricedChains | undefined;
  for (let round = 0; round < Math.min(MAX_REPLAN_ROUNDS, chains.length) && known.best && !known.isOver; round++) {
    const { bounds, solution } = known.best;
    priced ??= priceChains(programme, solution.rowDuals, chains, known.options.shouldStop);
    known.raiseBound(priced?.bound);
    if (!priced || known.isClosed) return;
    const plans = [...priced.plans].filter((_, index) => index % groups === round % groups);
    const found = await dive(programme, known.solveWithin, followPlans(programme, bounds, plans));
    if (known.offer(found)) priced = undefined;
    else groups *= 2;
  }
}
