import { reachOfProducts } from '../assets/reserve/explain.js';
import { loosened } from '../assets/reserve/physics.js';
import type { ResolvedCase, Setpoints } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import type { ShouldStop } from '../exact/convex/solution.js';
import { describePeriod } from '../parts/calendar.js';
import { perPeriodArray, plain } from '../parts/horizon.js';
import { Expression } from '../parts/programme.js';
import { CLOSE_MW, mw } from '../parts/words.js';
import { resolveCase } from '../plant/resolve.js';
import { asking, startWithinReach } from './within-reach.js';

/** A lack that lasts longer than this, and than the first block, is not put down to the state at the start. */
const RECOVERY_HOURS = 4;

/** The schedule that holds most of what binds the plant; undefined if it has none even without that. */
export async function mostHeld(plant: ResolvedCase, shouldStop: ShouldStop): Promise<Setpoints | undefined> {
  const found = await asking([{ ...plant, ...loosened(plant) }], shouldStop).leastMiss([], (_, { offers }) => {
    const miss = new Expression();
    // A later period weighs more, so that a store recovers as soon as it can.
    offers.forEach((offer, k) =>
      offer.forEach((held, t) => {
        const weight = 1 + t / plant.periods;
        miss.addExpression(held, -weight).constant += weight * (plant.reserveProducts[k]!.fixedMw[t] ?? 0);
      }),
    );
    return miss;
  });
  return found?.[0];
}

/**
 * A plan rides on its limits, so a measured state may be a little short of what was sold. The plant still needs a plan:
 * the amount gives way from the start until it can be held again. What cannot be held for other reasons stays.
 */
export async function withHoldableStart(caseFile: CaseFile, shouldStop: ShouldStop) {
  const { reserveProducts, storageUnits, periods } = caseFile;
  const unchanged = { reserveProducts, warnings: new Map<string, string>() };
  const open = resolveCase({ ...caseFile, storageUnits: storageUnits.map((unit) => ({ ...unit, finalSoc: 0 })) });
  if (!open.reserveProducts.some(({ fixedMw }) => fixedMw[0])) return unchanged;
  const plant = (await startWithinReach([open], shouldStop)).plants[0]!;
  const found = await mostHeld(plant, shouldStop);
  if (!found) return unchanged;

  const reachMw = reachOfProducts(plant, found);
  const warnings = new Map<string, string>();
  const eased = reserveProducts.map((product, k) => {
    const { key, fixedMw, isAwarded, blocks } = plant.reserveProducts[k]!;
    const heldMw = found.offeredMw[k]!;
    const lacksMw = fixedMw.map((fixed = 0, t) => fixed - heldMw[t]!);
    const count = [...lacksMw, 0].findIndex((lackMw) => lackMw < CLOSE_MW / 100);
    const isPassing = count <= Math.max(blocks[0]!.length, RECOVERY_HOURS / plant.stepHours);
    if (count === 0 || !isPassing || fixedMw[0]! > reachMw[k]!) return product;
    warnings.set(
      key,
      `From the state that it starts in, the plant cannot hold all that is sold of "${key}" before ` +
        `${describePeriod(caseFile, count)}. Up to ${mw(Math.max(...lacksMw.slice(0, count)))} is missing; the plan ` +
        'holds the rest, and counts only its income. Tell the grid operator.',
    );
    const safeMw = plain(heldMw.subarray(0, count).map((held) => Math.floor(held / CLOSE_MW + 1e-3) * CLOSE_MW));
    const underWayMw = safeMw.filter((_, t) => !isAwarded[t]);
    return {
      ...product,
      ...(underWayMw.length > 0 && { initialMw: Math.min(...underWayMw) }),
      ...(product.awardedMw !== undefined && {
        awardedMw: plain(perPeriodArray(product.awardedMw, periods)).map((awarded, t) => safeMw[t] ?? awarded),
      }),
    };
  });
  return { reserveProducts: eased, warnings };
}
