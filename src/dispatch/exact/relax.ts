import type { Programme } from '../parts/programme.js';
import { solveConvex } from './convex/convex.js';
import { relaxByPlans } from './decompose.js';
import { brokenPairs, chainsWith } from './directions.js';
import { dualBound, priceChains } from './convex/duality.js';
import { spreadTangents } from './convex/tangents.js';
import { meritOrderDuals } from './merit-order.js';
import type { Solution } from './convex/solution.js';
import type { BestKnown } from './best-known.js';
import { withChoices } from './tighten.js';

// Rows of minimum times reach far back, which makes the factorisation several times dearer for a slightly better bound.
const MAX_MINIMUM_TIME_ENTRIES = 15_000;
/** Each tangent is a row, so many squares get fewer. */
const tangentsFor = (squares: number) => (squares <= 100 ? 8 : 4);

/**
 * Replaces the squares of committed units by perspective cuts: a unit that is half on and half loaded then pays half
 * the cost of full load, not a quarter.
 */
function relaxStates(programme: Programme): Programme {
  if (programme.states.length === 0) return programme;
  const relaxed = programme.copy();
  const periodOf = new Map(programme.states.flatMap((chain) => chain.on.map((column, t) => [column, t])));
  const tangents = tangentsFor(programme.squares.filter((square) => square.on !== undefined).length);
  relaxed.squares.length = 0;
  for (const square of programme.squares) {
    const period = periodOf.get(square.on ?? -1);
    if (period === undefined) relaxed.squares.push(square);
    else for (const cut of spreadTangents(square, programme, tangents)) relaxed.addRow(period, 0, cut, Infinity);
  }

  const timeRows = programme.states.flatMap((chain) => chain.minimumTimeRows);
  const entries = timeRows.reduce((sum, row) => sum + programme.rowStart[row + 1]! - programme.rowStart[row]!, 0);
  if (entries > MAX_MINIMUM_TIME_ENTRIES) for (const row of timeRows) relaxed.rowUpper[row] = Infinity;
  return relaxed;
}

async function boundBy(known: BestKnown, relaxation: Programme): Promise<Solution | undefined> {
  known.beginIteration('bounding');
  const outcome = await solveConvex(relaxation, relaxation, known.options.shouldStop);
  if (outcome.status === 'infeasible') {
    known.infeasible = true;
    return undefined;
  }
  const rowDuals = outcome.status === 'solved' ? outcome.solution.rowDuals : outcome.rowDuals;
  if (rowDuals) known.raiseBound(dualBound(relaxation, rowDuals));
  return outcome.status === 'solved' ? outcome.solution : undefined;
}

/** Solves the convex relaxation, which is all that an ordinary case needs, and tightens it where it breaks pairs. */
export async function relax(known: BestKnown): Promise<void> {
  const { programme } = known;
  if (relaxByPlans(known)) return;
  const relaxation = relaxStates(programme);
  const solution = (known.relaxed = await boundBy(known, relaxation));
  if (!solution) return known.raiseBound(dualBound(programme, meritOrderDuals(programme)));
  const broken = brokenPairs(programme, solution.values);
  if (broken.length === 0) {
    if (!programme.isDiscrete) known.offer({ bounds: programme, solution });
    return;
  }

  // In a fleet, planning each chain at the prices gains nearly as much as the hulls of its pairs, at far less work.
  const chains = chainsWith(programme, broken);
  const planned = new Set(known.isSmall ? [] : chains.flatMap((chain) => chain.pairs.flat()));
  const hulls = broken.filter(([first]) => !planned.has(first));
  const tightened = hulls.length > 0 ? withChoices(relaxation, hulls).programme : relaxation;
  const rowDuals = (hulls.length > 0 ? await boundBy(known, tightened) : solution)?.rowDuals.slice();
  if (!rowDuals) return;
  // A chain's plan keeps its hulls anyway, so a price on them could only weaken the bound.
  const flows = new Set(chains.flatMap((chain) => chain.pairs.flat()));
  for (let row = relaxation.rowCount; row < tightened.rowCount; row++) {
    if (flows.has(tightened.rowColumns[tightened.rowStart[row]!]!)) rowDuals[row] = 0;
  }
  known.raiseBound(priceChains(tightened, rowDuals, chains, known.options.shouldStop)?.bound);
}
