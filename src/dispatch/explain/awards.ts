import type { ResolvedCase } from '../assets/registry.js';
import { holdingLimits } from '../assets/reserve/explain.js';
import { isBound } from '../assets/reserve/physics.js';
import type { CaseFile } from '../case/case-file.js';
import type { ShouldStop } from '../exact/convex/solution.js';
import { describePeriod, periodStartIso } from '../parts/calendar.js';
import { eachPeriod } from '../parts/horizon.js';
import { mw } from '../parts/words.js';
import { mostHeld } from '../reach/reserve.js';
import type { Shortfall } from '../result/result.js';

const NOTICEABLE_MW = 1e-7;
const MAX_LIMITS = { listed: 50, inMessage: 8 };

const WORDS = {
  award: { is: 'is awarded', cure: 'Name further providers, free what limits these, or lower the award.' },
  offer: {
    is: 'was offered for the block under way',
    cure: "Record the award, or give a lower amount as the product's state (initialMw in a case).",
  },
};

/** What cannot be held of the awards. Empty if the plant has no schedule even without them. */
export async function unheldAwards(
  caseFile: CaseFile,
  plant: ResolvedCase,
  shouldStop: ShouldStop,
): Promise<Shortfall[]> {
  const closest = plant.reserveProducts.some(isBound) && (await mostHeld(plant, shouldStop));
  if (!closest) return [];
  const limitsOf = holdingLimits(plant, closest);
  return eachPeriod(plant, (period) =>
    plant.reserveProducts.flatMap(({ key, fixedMw, isAwarded }, k): Shortfall[] => {
      const amountMw = Number(((fixedMw[period] ?? 0) - closest.offeredMw[k]![period]!).toPrecision(9));
      if (amountMw <= NOTICEABLE_MW) return [];
      const { is, cure } = WORDS[isAwarded[period] ? 'award' : 'offer'];
      const sold = `${mw(fixedMw[period]!)} ${is}`;
      const limits = limitsOf(k, period);
      const causes = limits.slice(0, MAX_LIMITS.inMessage).map((limit) => `"${limit.key}" ${limit.description}`);
      const headline = `${mw(amountMw)} of "${key}" cannot be held in ${describePeriod(caseFile, period)}: ${sold}`;
      return [
        {
          ...{ kind: 'reserve', period, start: periodStartIso(caseFile, period), amountMw },
          limits: [{ key, description: `cannot be held: ${sold}. ${cure}` }, ...limits].slice(0, MAX_LIMITS.listed),
          message: `${[headline, ...causes].join('; ')}. ${cure}`,
        },
      ];
    }),
  ).flat();
}
