import type { Bounds } from '../parts/programme.js';
import { brokenPairs, dive, followPlans, storesWith } from './directions.js';
import { priceStores, type PricedStores } from './duality.js';
import type { Solution } from './solution.js';
import type { BestKnown } from './best-known.js';
import { fixStates, roundStates } from './states.js';

/** A lower threshold keeps more units on, which costs more and is likelier to meet the demand. */
const THRESHOLDS = [0.5, 0.2, 0.001];
const MAX_REPLAN_ROUNDS = 5;
const FIRST_REPLAN_GROUPS = 4;

/** Takes directions from each store's best plan at the solution's prices, or else from the solution itself. */
async function chooseDirections(known: BestKnown, bounds: Bounds, solution: Solution): Promise<void> {
  const { programme, solveWithin } = known;
  const stores = storesWith(programme, brokenPairs(programme, solution.values));
  for (const store of stores) known.burners.add(store);
  const priced = stores.length > 0 && priceStores(programme, solution.rowDuals, stores, known.options.shouldStop);
  const planned = priced ? await dive(programme, solveWithin, followPlans(programme, bounds, priced.plans)) : undefined;
  known.offer(planned);
  // A few stores may each be large enough to move the prices, and plans that take them as given then mislead.
  if (!planned || (stores.length <= FIRST_REPLAN_GROUPS && !known.isOver)) {
    known.offer(await dive(programme, solveWithin, bounds, solution));
  }
}

/** Finds the best solution that it can within bounds that fix every state. */
export async function completeStates(known: BestKnown, bounds: Bounds): Promise<void> {
  const outcome = await known.solveWithin(bounds);
  if (outcome.status === 'solved') await chooseDirections(known, bounds, outcome.solution);
}

/** Turns the relaxation into solutions by rounding its states and choosing directions. */
export async function round(known: BestKnown): Promise<void> {
  const { programme, relaxed } = known;
  if (!relaxed || known.isOver) return;
  if (programme.states.length === 0) return chooseDirections(known, programme, relaxed);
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
 * Plans the stores anew at the best solution's own prices, which also tightens the bound. Only some change at a time:
 * if all answered the same prices, they would swing together and overshoot.
 */
export async function replanStores(known: BestKnown): Promise<void> {
  const { programme } = known;
  const stores = [...known.burners];
  let groups = FIRST_REPLAN_GROUPS;
  let priced: PricedStores | undefined;
  for (let round = 0; round < Math.min(MAX_REPLAN_ROUNDS, stores.length) && known.best && !known.isOver; round++) {
    const { bounds, solution } = known.best;
    priced ??= priceStores(programme, solution.rowDuals, stores, known.options.shouldStop);
    known.raiseBound(priced?.bound);
    if (!priced || known.isClosed) return;
    const plans = [...priced.plans].filter((_, index) => index % groups === round % groups);
    const found = await dive(programme, known.solveWithin, followPlans(programme, bounds, plans));
    if (known.offer(found)) priced = undefined;
    else groups *= 2;
  }
}
